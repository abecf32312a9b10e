/** The file that makes a directory a run: its format, its scan, and the releases that worked on it. */
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';

import { InputError } from '../../../shared/text/errors.js';
import { RELEASE } from '../../../shared/text/release.js';
import { replaceFile, unlessMissing, withFile } from './disk.js';
import { readFrames } from './frames.js';
import { JOURNAL, MANIFEST } from './layout.js';
import { records } from './records.js';
import { fingerprintOf, type StoredScan } from './stored-scan.js';

/** Raise it only when an older release would misread the directory. Keep reading the old ones. */
export const FORMAT = 2;

export interface Manifest {
  readonly format: number;
  readonly releases: readonly string[];
  /** The checksum of `scan`. The journal names it too. */
  readonly fingerprint: string;
  readonly scan: StoredScan;
}

export function newManifest(scan: StoredScan): Manifest {
  return { format: FORMAT, releases: [RELEASE], fingerprint: fingerprintOf(scan), scan };
}

/** Undefined if it is missing or damaged. */
export async function readManifest(directory: string): Promise<Manifest | undefined> {
  return decodeManifest(directory, await unlessMissing(readFile(join(directory, MANIFEST))));
}

/** The journal's copy. It lacks the releases that came after the copy was made. */
export async function readSpareManifest(directory: string): Promise<Manifest | undefined> {
  const copy = withFile(join(directory, JOURNAL), 'r', async (file) => {
    for await (const { payload } of readFrames(file, (await file.stat()).size)) {
      const { fingerprint, manifest } = records.decode(payload);
      if (fingerprint) return manifest;
    }
    return undefined;
  });
  return decodeManifest(directory, await unlessMissing(copy));
}

function decodeManifest(directory: string, bytes?: Uint8Array): Manifest | undefined {
  const found = parse(new TextDecoder().decode(bytes));
  const { format, releases, fingerprint, scan } = found ?? {};
  if (typeof format === 'number' && format > FORMAT) {
    const writer = Array.isArray(releases) ? ` (${String(releases.at(-1))})` : '';
    throw new InputError(
      `${directory} is a run of format ${format}, from a newer release${writer}. ` +
        `This is landau-grid ${RELEASE}, which reads up to format ${FORMAT}. Upgrade it.`,
    );
  }
  if ((format !== 1 && format !== FORMAT) || !Array.isArray(releases) || !scan) return undefined;
  return fingerprint === fingerprintOf(scan) ? (found as Manifest) : undefined;
}

export function writeManifest(directory: string, manifest: Manifest): Promise<void> {
  return replaceFile(join(directory, MANIFEST), (file) => file.writeFile(encodeManifest(manifest)));
}

/** One key a line, so that `head` shows all but the scan. */
export function encodeManifest(manifest: Manifest): Uint8Array {
  const lines = Object.entries(manifest).map(
    ([key, value]) => `"${key}": ${JSON.stringify(value)}`,
  );
  return Buffer.from(`{\n  ${lines.join(',\n  ')}\n}\n`);
}

function parse(text: string): Partial<Manifest> | null {
  try {
    return JSON.parse(text) as Partial<Manifest> | null;
  } catch {
    return null;
  }
}
