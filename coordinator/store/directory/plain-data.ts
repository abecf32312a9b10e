/** An observable's cases in JSON. Typed arrays, which may hold millions of numbers, become base64. */
import { aligned, bytesOf } from '../../../shared/work/protobuf.js';

const TYPED_ARRAYS = { $float64: Float64Array, $int32: Int32Array };

export function packData(data: unknown): unknown {
  const tag = Object.entries(TYPED_ARRAYS).find(([, kind]) => data instanceof kind)?.[0];
  if (!tag) return mapParts(data, packData);
  return { [tag]: Buffer.from(bytesOf(data as ArrayBufferView)).toString('base64') };
}

export function unpackData(data: unknown): unknown {
  for (const [tag, kind] of Object.entries(TYPED_ARRAYS)) {
    const text: unknown = isObject(data) && Reflect.get(data, tag);
    if (typeof text === 'string') return new kind(aligned(Buffer.from(text, 'base64')));
  }
  return mapParts(data, unpackData);
}

export function isObject(data: unknown): data is object {
  return typeof data === 'object' && data !== null;
}

function mapParts(data: unknown, convert: (part: unknown) => unknown): unknown {
  if (!isObject(data)) return data;
  if (Array.isArray(data)) return data.some(isObject) ? data.map(convert) : data;
  return Object.fromEntries(Object.entries(data).map(([key, part]) => [key, convert(part)]));
}
