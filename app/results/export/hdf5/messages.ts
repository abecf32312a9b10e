/**
 * The pieces of an HDF5 file as bytes, after the "HDF5 File Format Specification", version 3.0.
 * Addresses and lengths have eight bytes, and HDF5 1.8 reads all of it.
 */
export type Bytes = readonly number[];

const NO_ADDRESS: Bytes = new Array<number>(8).fill(0xff);

export function integer(value: number, size: number): number[] {
  const bytes = new Array<number>(size);
  for (let i = 0, rest = value; i < size; i++, rest = Math.floor(rest / 256)) bytes[i] = rest & 255;
  return bytes;
}

export function join(...parts: readonly (Bytes | number)[]): number[] {
  const bytes: number[] = [];
  for (const part of parts) {
    if (typeof part === 'number') bytes.push(part);
    else for (const byte of part) bytes.push(byte);
  }
  return bytes;
}

export function ascii(text: string): number[] {
  return text.split('').map((letter) => letter.charCodeAt(0));
}

function integerType(size: number, isSigned = true): Bytes {
  return join(0x10, isSigned ? 8 : 0, 0, 0, integer(size, 4), 0, 0, integer(8 * size, 2));
}

function compoundType(size: number, members: readonly [string, number, Bytes][]): Bytes {
  const fields = members.map(([name, offset, type]) => join(ascii(name), 0, offset, type));
  return join(0x36, members.length, 0, 0, integer(size, 4), ...fields);
}

export function fixedTextType(size: number): Bytes {
  return join(0x13, 0, 0, 0, integer(size, 4));
}

const DOUBLE = join(0x11, 0x20, 63, 0, integer(8, 4), 0, 0, 64, 0, 52, 11, 0, 52, integer(1023, 4));
const REFERENCE = join(0x17, 0, 0, 0, integer(8, 4));

export const TYPES = {
  int8: integerType(1),
  int32: integerType(4),
  double: DOUBLE,
  /** As h5py has it. */
  complex: compoundType(16, [
    ['r', 0, DOUBLE],
    ['i', 8, DOUBLE],
  ]),
  /** UTF-8 of any length, in the global heap. */
  text: join(0x19, 1, 1, 0, integer(16, 4), integerType(1, false)),
  /** The scales of one dimension of a dataset, in the global heap. */
  scales: join(0x19, 0, 0, 0, integer(16, 4), REFERENCE),
  /** One use of a scale. */
  use: compoundType(16, [
    ['dataset', 0, REFERENCE],
    ['dimension', 8, integerType(4)],
  ]),
} as const;

function message(kind: number, body: Bytes): Bytes {
  return join(kind, integer(body.length, 2), 0, body);
}

/** An empty shape is that of a scalar. */
function dataspace(shape: readonly number[]): Bytes {
  return join(2, shape.length, 0, Math.min(shape.length, 1), ...shape.map((n) => integer(n, 8)));
}

/** At most 64 kB. */
export function attribute(name: string, type: Bytes, shape: readonly number[], data: Bytes): Bytes {
  const space = dataspace(shape);
  const sizes = [name.length + 1, type.length, space.length].map((size) => integer(size, 2));
  return message(0x0c, join(3, 0, ...sizes, 0, ascii(name), 0, type, space, data));
}

/** The messages of a dataset whose data lie in one piece. */
export function dataset(type: Bytes, shape: readonly number[], at: number, size: number): Bytes {
  const defaultFill = message(0x05, [3, 0x0a]);
  const layout = message(0x08, join(3, 1, integer(at, 8), integer(size, 8)));
  return join(message(0x01, dataspace(shape)), message(0x03, type), defaultFill, layout);
}

/** A name, and the address of an object or the path of one. */
export type Link = readonly [name: string, target: number | string];

/** The messages of a group that keeps its links in its own header, in their order. */
export function group(links: readonly Link[]): Bytes[] {
  const info = join(0, 3, integer(links.length, 8), NO_ADDRESS, NO_ADDRESS, NO_ADDRESS);
  const entries = links.map(([name, target], order) => {
    const isSoft = typeof target === 'string';
    const place = isSoft ? join(integer(target.length, 2), ascii(target)) : integer(target, 8);
    const body = join(1, 0x0c, Number(isSoft), integer(order, 8), name.length, ascii(name), place);
    return message(0x06, body);
  });
  return [message(0x02, info), message(0x0a, [0, 0]), ...entries];
}

export function objectHeader(messages: readonly Bytes[]): Buffer {
  const size = messages.reduce((all, one) => all + one.length, 0);
  return withChecksum([join(ascii('OHDR'), 2, 2, integer(size, 4)), ...messages]);
}

export function superblock(root: number, end: number): Buffer {
  const signature = ascii('\x89HDF\r\n\x1a\n');
  const addresses = join(integer(0, 8), NO_ADDRESS, integer(end, 8), integer(root, 8));
  return withChecksum([signature, [2, 8, 8, 0], addresses]);
}

function withChecksum(parts: readonly Bytes[]): Buffer {
  const size = parts.reduce((all, one) => all + one.length, 0);
  // The hash reads whole blocks of twelve bytes.
  const buffer = Buffer.allocUnsafe(size + 12).fill(0);
  let offset = 0;
  for (const part of parts) {
    buffer.set(part, offset);
    offset += part.length;
  }
  buffer.writeInt32LE(lookup3(buffer, size), size);
  return buffer.subarray(0, size + 4);
}

const MIX_TURNS = [4, 6, 8, 16, 19, 4];
const FINAL_TURNS = [14, 11, 25, 16, 4, 14, 24];

/** Bob Jenkins's hash of the first `size` bytes, which zeros must follow. */
function lookup3(buffer: Buffer, size: number): number {
  const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));
  const state = new Int32Array(3).fill(0xdeadbeef + size);
  for (let offset = 0; ; offset += 12) {
    for (let i = 0; i < 3; i++) state[i] += buffer.readInt32LE(offset + 4 * i);
    if (offset + 12 >= size) break;
    MIX_TURNS.forEach((bits, step) => {
      const last = (step + 2) % 3;
      state[step % 3] = (state[step % 3] - state[last]) ^ rotate(state[last], bits);
      state[last] += state[(step + 1) % 3];
    });
  }
  FINAL_TURNS.forEach((bits, step) => {
    const [own, last] = [(step + 2) % 3, state[(step + 1) % 3]];
    state[own] = (state[own] ^ last) - rotate(last, bits);
  });
  return state[2];
}
