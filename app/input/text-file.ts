import { createReadStream } from 'node:fs';
import { InputError, codeOf, messageOf } from '../../shared/text/errors.js';
import { within } from '../../shared/scan/keys.js';
import { decodeText } from './decode.js';

const STANDARD_INPUT = '-';
const CHUNK_BYTES = 1024 * 1024;

const CAUSES = new Map([
  ['ENOENT', 'there is no such file. Check the path.'],
  ['ENOTDIR', 'there is no such file. Check the path.'],
  ['EISDIR', 'this is a directory. Give the path of a file.'],
  ['EACCES', 'permission to read it is denied.'],
]);

/** How messages name a path. */
export function nameOf(path: string): string {
  return path === STANDARD_INPUT ? 'standard input' : path;
}

/** The text of a file, a pipe or standard input (`-`). It is never blank. */
export async function readText(path: string, mostBytes: number): Promise<string> {
  const bytes = await readBytes(path, mostBytes).catch((error: unknown) => {
    throw new InputError(`${nameOf(path)}: ${CAUSES.get(codeOf(error) ?? '') ?? messageOf(error)}`);
  });
  return within(nameOf(path), () => {
    const text = decodeText(bytes);
    if (!/\S/.test(text)) throw new InputError('the file is empty.');
    return text;
  });
}

/** Counts as it reads, because a pipe has no size to ask for and may never end. */
async function readBytes(path: string, mostBytes: number): Promise<Buffer> {
  const stream: AsyncIterable<Buffer> =
    path === STANDARD_INPUT
      ? process.stdin
      : createReadStream(path, { highWaterMark: CHUNK_BYTES });
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > mostBytes) {
      throw new InputError(`the file is over the limit of ${mostBytes / 1024 ** 2} MiB. Split it.`);
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
