/**
 * The frame round each record of a journal: a mark, the record's length, its CRC-32, then the record.
 * After damage a reader looks for the next mark, so only the records that were hit are lost.
 */
import { closeSync, openSync, readSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
// By name, `crc32` would fail on an old Node before its version could be refused.
import zlib from 'node:zlib';

import { readAt } from './disk.js';

const MARK = Buffer.from([0xd1, 0x4c, 0x47, 0x9a]);
const [LENGTH_AT, CHECKSUM_AT, HEAD_BYTES] = [4, 8, 12];
const READ_AHEAD = 4 * 1024 * 1024;

/** Where a frame lies in its file. */
export interface Extent {
  offset: number;
  readonly length: number;
}

export interface Frame {
  readonly extent: Extent;
  readonly payload: Uint8Array;
}

export function frame(payload: Uint8Array): Uint8Array[] {
  const head = Buffer.allocUnsafe(HEAD_BYTES);
  MARK.copy(head);
  head.writeUInt32LE(payload.length, LENGTH_AT);
  head.writeUInt32LE(zlib.crc32(payload), CHECKSUM_AT);
  return [head, payload];
}

/** The intact frames among the first `size` bytes of a file. */
export async function* readFrames(file: FileHandle, size: number): AsyncGenerator<Frame> {
  const bytesFrom = readAhead(file, size);
  let offset = 0;
  while (offset + HEAD_BYTES < size) {
    const ahead = await bytesFrom(offset, HEAD_BYTES);
    if (ahead.length < HEAD_BYTES) return;
    const mark = ahead.indexOf(MARK);
    if (mark !== 0) {
      offset += mark > 0 ? mark : ahead.length - MARK.length + 1;
      continue;
    }
    const length = HEAD_BYTES + ahead.readUInt32LE(LENGTH_AT);
    const payload = offset + length <= size && unframe(await bytesFrom(offset, length), length);
    if (payload) yield { extent: { offset, length }, payload };
    offset += payload ? length : MARK.length;
  }
}

/** The record in a known frame, if it is still there and intact. */
export function readFrameNow(path: string, { offset, length }: Extent): Uint8Array | undefined {
  const bytes = Buffer.allocUnsafe(length);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    return unframe(bytes.subarray(0, readSync(descriptor, bytes, 0, length, offset)), length);
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function unframe(bytes: Buffer, length: number): Uint8Array | undefined {
  // No record is empty, and a run of zeros would pass for one.
  if (length === HEAD_BYTES || bytes.length < length) return undefined;
  const payload = bytes.subarray(HEAD_BYTES, length);
  return zlib.crc32(payload) === bytes.readUInt32LE(CHECKSUM_AT) ? payload : undefined;
}

/** Gives at least `least` bytes from an offset, if there are so many. Offsets may only rise. */
function readAhead(
  file: FileHandle,
  size: number,
): (offset: number, least: number) => Promise<Buffer> {
  let start = 0;
  let window: Buffer = Buffer.alloc(0);
  return async (offset, least) => {
    if (offset + least > start + window.length) {
      window = await readAt(file, offset, Math.min(Math.max(least, READ_AHEAD), size - offset));
      start = offset;
    }
    return window.subarray(offset - start);
  };
}
