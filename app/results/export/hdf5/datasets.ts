/** Arrays as HDF5 datasets, with their dimensions attached as scales. */
import { bytesOf } from '../../../../shared/work/protobuf.js';
import type { Arrays, Variable } from '../../arrays/arrays.js';
import type { Values } from '../../arrays/column-array.js';
import type { Attributes } from '../../arrays/description.js';
import type { Hdf5File } from './file.js';
import {
  TYPES,
  ascii,
  attribute,
  dataset,
  fixedTextType,
  integer,
  join,
  objectHeader,
  type Bytes,
  type Link,
} from './messages.js';

/** The attributes that are stored as integers. */
const COUNTS = ['format_version', 'points_done', 'points_total', 'lmax', 'colours'];

interface Encoded {
  readonly type: Bytes;
  readonly data: Uint8Array;
}

/** A dataset that runs along a scale. The scale's address is yet to be written into `slot`. */
interface Use {
  readonly address: number;
  readonly position: number;
  readonly slot: Buffer;
}

export function writeDatasets(file: Hdf5File, arrays: Arrays): Link[] {
  const { dimensions: sizes, coordinates, variables, complex } = arrays;
  const uses = Object.fromEntries(Object.keys(sizes).map((name) => [name, [] as Use[]]));

  function write(variable: Variable<unknown>, { type, data }: Encoded, more: Bytes[]): number {
    const shape = variable.dimensions.map((name) => sizes[name]);
    const head = dataset(type, shape, file.append(data), data.length);
    return file.append(objectHeader([head, ...annotate(file, variable.attributes), ...more]));
  }

  function writeAttached(variable: Variable<unknown>, encoded: Encoded): number {
    const { dimensions } = variable;
    const slots = dimensions.map(() => file.reserve(8, 1));
    const pointers = slots.map(({ pointer }) => pointer);
    const address = write(variable, encoded, [
      attribute('DIMENSION_LIST', TYPES.scales, [slots.length], join(...pointers)),
      ...annotate(file, { DIMENSION_LABELS: dimensions }),
    ]);
    dimensions.forEach((name, position) => {
      uses[name].push({ address, position, slot: slots[position].content });
    });
    return address;
  }

  function writeScale(name: string): number {
    const list = uses[name].map((use) => join(integer(use.address, 8), integer(use.position, 8)));
    const users = attribute('REFERENCE_LIST', TYPES.use, [list.length], join(...list));
    const address = write(coordinates[name], encode(file, coordinates[name].values), [
      fixedText('CLASS', 'DIMENSION_SCALE'),
      fixedText('NAME', name),
      ...(list.length > 0 ? [users] : []),
    ]);
    for (const { slot } of uses[name]) slot.set(integer(address, 8));
    return address;
  }

  const wholes = Object.entries(complex).map(([name, one]): Link => {
    const [re, im] = [one.values.re, one.values.im].map((part) => variables[part].values);
    return [name, writeAttached(one, interleave(re as Float64Array, im as Float64Array))];
  });
  const plain = Object.entries({ ...variables, ...coordinates })
    .filter(([name]) => !(name in sizes))
    .map(([name, one]): Link => [name, writeAttached(one, encode(file, one.values))]);
  const scales = Object.keys(sizes).map((name): Link => [name, writeScale(name)]);
  return [...scales, ...wholes, ...plain];
}

export function annotate(file: Hdf5File, attributes: Attributes): Bytes[] {
  return Object.entries(attributes).map(([name, value]) => {
    if (typeof value === 'string') return attribute(name, TYPES.text, [], file.storeText(value));
    const isScalar = typeof value === 'number';
    const values = isScalar ? (COUNTS.includes(name) ? Int32Array : Float64Array).of(value) : value;
    const { type, data } = encode(file, values);
    return attribute(name, type, isScalar ? [] : [values.length], [...data]);
  });
}

function fixedText(name: string, text: string): Bytes {
  return attribute(name, fixedTextType(text.length + 1), [], join(ascii(text), 0));
}

function encode(file: Hdf5File, values: Values): Encoded {
  if (values instanceof Float64Array) return { type: TYPES.double, data: bytesOf(values) };
  if (values instanceof Int32Array) return { type: TYPES.int32, data: bytesOf(values) };
  if (values instanceof Int8Array) return { type: TYPES.int8, data: bytesOf(values) };
  const data = new Uint8Array(16 * values.length);
  values.forEach((text, index) => {
    data.set(file.storeText(text), 16 * index);
  });
  return { type: TYPES.text, data };
}

function interleave(re: Float64Array, im: Float64Array): Encoded {
  const pairs = new Float64Array(2 * re.length);
  for (let i = 0; i < re.length; i++) {
    pairs[2 * i] = re[i];
    pairs[2 * i + 1] = im[i];
  }
  return { type: TYPES.complex, data: bytesOf(pairs) };
}
