import { createRequire } from 'node:module';

import protobuf from 'protobufjs';

/** The path of one of the package's own files in proto/landau/v1/. */
export function protoPath(file: string): string {
  return createRequire(import.meta.url).resolve(`#proto/landau/v1/${file}`);
}

export interface Codec<T> {
  encode(message: T): Uint8Array;
  /** Throws on bytes that are not such a message. */
  decode(bytes: Uint8Array): T;
}

const schemas = new Map<string, protobuf.Root>();

/** `T` must mirror the message, with its field names in camel case. */
export function codecOf<T extends object>(file: string, name: string): Codec<T> {
  const schema = schemas.get(file) ?? protobuf.loadSync(protoPath(file));
  schemas.set(file, schema);
  const type = schema.lookupType(name);
  return {
    encode: (message) => type.encode(message).finish(),
    decode: (bytes) => type.decode(bytes) as unknown as T,
  };
}

/** A view, not a copy. WebAssembly needs a little-endian host too. */
export function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** A copy that any typed array can view, since a field of a message may lie at any offset. */
export function aligned(bytes: Uint8Array): ArrayBuffer {
  return new Uint8Array(bytes).buffer;
}
