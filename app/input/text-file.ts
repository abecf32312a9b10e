import { closeSync, createReadStream, openSync, readSync, statSync } from 'node:fs';
import { InputError, codeOf, messageOf } from '../../shared/text/errors.js';
import { within } from '../../shared/text/mapping.js';
import { decodePieces, type Bytes } from './decode.js';

const STANDARD_INPUT = '-';
const MIB = 1024 * 1024;
/** A pipe can be read only once, so all of it is held in memory. */
const MAX_PIPE_BYTES = 512 * MIB;

const CAUSES = new Map([
  ['ENOENT', 'there is no such file. Check the path.'],
  ['ENOTDIR', 'there is no such file. Check the path.'],
  ['EISDIR', 'this is a directory. Give the path of a file.'],
  ['EACCES', 'permission to read it is denied.'],
]);

/** Pieces of whole lines. Each pass over them starts afresh. */
export type Text = Iterable<string>;

export interface TextFile extends Text {
  readonly bytes: number;
}

/** How messages name a path. */
export function nameOf(path: string): string {
  return path === STANDARD_INPUT ? 'standard input' : path;
}

/** A file, a pipe or standard input (`-`). It is never blank. */
export async function openText(path: string, maxBytes: number): Promise<TextFile> {
  const bytes = await openBytes(path, maxBytes).catch((error: unknown) => {
    throw new InputError(`${nameOf(path)}: ${causeOf(error)}`);
  });
  return within(nameOf(path), () => {
    for (const piece of decodePieces(bytes)) {
      if (/\S/.test(piece))
        return { bytes: bytes.size, [Symbol.iterator]: () => decodePieces(bytes) };
    }
    throw new InputError('the file is empty.');
  });
}

/** All the text of a small file. */
export async function readText(path: string, maxBytes: number): Promise<string> {
  const text = await openText(path, maxBytes);
  return within(nameOf(path), () => [...text].join(''));
}

export function checkSize(bytes: number, maxBytes: number): void {
  if (bytes <= maxBytes) return;
  throw new InputError(`the file is over the limit of ${maxBytes / MIB} MiB. Split it.`);
}

async function openBytes(path: string, maxBytes: number): Promise<Bytes> {
  const stats = path === STANDARD_INPUT ? undefined : statSync(path);
  if (stats?.isFile() && stats.size > MIB) {
    checkSize(stats.size, maxBytes);
    return { size: stats.size, read: (offset, length) => readAt(path, offset, length) };
  }
  const stream = stats ? createReadStream(path, { highWaterMark: MIB }) : process.stdin;
  const all = await readStream(stream, Math.min(maxBytes, MAX_PIPE_BYTES));
  return { size: all.length, read: (offset, length) => all.subarray(offset, offset + length) };
}

/** Opening the file for each read costs little, and leaves nothing to close. */
function readAt(path: string, offset: number, length: number): Buffer {
  const buffer = Buffer.allocUnsafe(length);
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    let [filled, read] = [0, 1];
    for (; filled < length && read > 0; filled += read) {
      read = readSync(file, buffer, filled, length - filled, offset + filled);
    }
    return buffer.subarray(0, filled);
  } catch (error) {
    throw new InputError(causeOf(error));
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** Counts as it reads, because a pipe has no size to ask for and may never end. */
async function readStream(stream: AsyncIterable<Buffer>, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    checkSize(size, maxBytes);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function causeOf(error: unknown): string {
  return CAUSES.get(codeOf(error) ?? '') ?? messageOf(error);
}
