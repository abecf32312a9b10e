/** Durable writes, and what to tell the user when the disk refuses one. */
import { existsSync } from 'node:fs';
import { mkdir, open, rename, rm, type FileHandle } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { codeOf, LandauError } from '../../../shared/text/errors.js';
import { draftOf } from './layout.js';

const NO_ROOM = new Map([
  ['ENOSPC', 'the disk is full'],
  ['EDQUOT', 'the disk quota is full'],
  ['EFBIG', 'the disk has no space for so large a file (see ulimit -f)'],
]);

const FORBIDDEN = new Map([
  ['EACCES', 'permission is denied'],
  ['EPERM', 'permission is denied'],
  ['EROFS', 'the file system is read-only'],
]);

/** What Windows answers while a reader, a spreadsheet or a virus scanner has the target open. */
const IN_USE = ['EPERM', 'EBUSY', 'EACCES'];
/** The waits double up to this, and add up to about ten seconds. */
const MAX_WAIT_MS = 5120;

/** Replaces a file in one step: a reader, or a crash, finds the old one or the whole new one. */
export async function replaceFile(
  path: string,
  write: (file: FileHandle) => Promise<void>,
): Promise<void> {
  const draft = draftOf(path);
  try {
    await withFile(draft, 'wx', async (file) => {
      await write(file);
      await file.datasync();
    });
    await renameWhenFree(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
  await syncDirectory(dirname(path));
}

async function renameWhenFree(from: string, to: string, waitMs = 10): Promise<void> {
  try {
    await rename(from, to);
  } catch (error) {
    if (!IN_USE.includes(codeOf(error) ?? '') || waitMs > MAX_WAIT_MS) throw error;
    await sleep(waitMs);
    await renameWhenFree(from, to, 2 * waitMs);
  }
}

export async function withFile<T>(
  path: string,
  flags: string,
  use: (file: FileHandle) => Promise<T>,
): Promise<T> {
  const file = await open(path, flags);
  try {
    return await use(file);
  } finally {
    await file.close();
  }
}

/** With its parents. Node's `recursive` loops for ever where one takes no children, as in /proc. */
export async function makeDirectory(path: string): Promise<void> {
  if (existsSync(path)) return;
  if (dirname(path) !== path) await makeDirectory(dirname(path));
  await mkdir(path).catch((error: unknown) => {
    if (codeOf(error) !== 'EEXIST') throw error;
  });
  await syncDirectory(dirname(path));
}

/** Makes new names durable. Not every system allows it, and then it is left to the system. */
export async function syncDirectory(directory: string): Promise<void> {
  await withFile(directory, 'r', (handle) => handle.sync()).catch((error: unknown) => {
    if (!['EACCES', 'EINVAL', 'EISDIR', 'ENOTSUP', 'EPERM'].includes(codeOf(error) ?? ''))
      throw error;
  });
}

/** A disk that fills up takes part of a write, and gives its error only with the next. */
export async function writeAll(file: FileHandle, parts: Uint8Array[], at: number): Promise<void> {
  const { bytesWritten } = await file.writev(parts, at);
  if (bytesWritten === parts.reduce((sum, part) => sum + part.length, 0)) return;
  await writeAll(file, [Buffer.concat(parts).subarray(bytesWritten)], at + bytesWritten);
}

/** Fewer bytes than asked for means that the file ends there. */
export async function readAt(file: FileHandle, offset: number, length: number): Promise<Buffer> {
  const bytes = Buffer.allocUnsafe(length);
  let filled = 0;
  while (filled < length) {
    const { bytesRead } = await file.read(bytes, filled, length - filled, offset + filled);
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return bytes.subarray(0, filled);
}

export async function unlessMissing<T>(reading: Promise<T>): Promise<T | undefined> {
  try {
    return await reading;
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/** Puts a failure of the file system in the user's terms. Any other error passes as it is. */
export function explainDiskError(error: unknown, directory: string): unknown {
  if (!(error instanceof Error && 'syscall' in error)) return error;
  return new LandauError(describeDiskError(error, directory), { cause: error });
}

function describeDiskError(error: Error, directory: string): string {
  const code = codeOf(error) ?? '';
  const [noRoom, forbidden] = [NO_ROOM.get(code), FORBIDDEN.get(code)];
  if (noRoom) {
    return (
      `cannot write to ${directory}: ${noRoom}. The work stored so far is safe. ` +
      'Free some space, and give the same command again to resume.'
    );
  }
  if (process.platform === 'win32' && 'dest' in error && IN_USE.includes(code)) {
    return `cannot replace ${String(error.dest)}: another program has it open. Close that, and resume.`;
  }
  if (forbidden) {
    return (
      `cannot use ${directory}: ${forbidden}. Get access to it, or use a directory of your own. ` +
      'A run can be resumed from a copy.'
    );
  }
  return `cannot use ${directory}: ${error.message}`;
}
