/** The file that makes a directory a run: its format, its scan, and the releases that worked on it. */
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';

import { InputError } from '../../shared/errors.js';
import { RELEASE } from '../../shared/release.js';
import { replaceFile, unlessMissing } from './disk.js';
import { MANIFEST } from './layout.js';
import { fingerprintOf, type StoredScan } from './stored-scan.js';

/** Raise it only when an older release would misread the directory. Keep reading the old ones. */
export const FORMAT = 1;

export interface Manifest {
  readonly format: number;
  readonly releases: readonly string[];
  /** The checksum of `scan`. The journal names it too. */
  readonly fingerprint: string;
  readonly scan: StoredScan;
}

export function newManifest(scan: StoredScan): Manifest {
  return { format: FORMAT, releases: [], fingerprint: fingerprintOf(scan), scan };
}

/** Undefined if it is missing or damaged. */
export async function readManifest(directory: string): Promise<Manifest | undefined> {
  const found = parse(await unlessMissing(readFile(join(directory, MANIFEST), 'utf8')));
  const { format, releases, fingerprint, scan } = found ?? {};
  if (typeof format === 'number' && format > FORMAT) {
    const writer = Array.isArray(releases) ? ` (${String(releases.at(-1))})` : '';
    throw new InputError(
      `${directory} is a run of format ${format}, from a newer release${writer}. ` +
        `This is landau-grid ${RELEASE}, which reads up to format ${FORMAT}. Upgrade it.`,
    );
  }
  if (format !== FORMAT || !Array.isArray(releases) || !scan) return undefined;
  return fingerprint === fingerprintOf(scan) ? (found as Manifest) : undefined;
}

export function writeManifest(directory: string, manifest: Manifest): Promise<void> {
  // One key a line, so that `head` shows all but the scan.
  const lines = Object.entries(manifest).map(
    ([key, value]) => `"${key}": ${JSON.stringify(value)}`,
  );
  return replaceFile(join(directory, MANIFEST), (file) =>
    file.writeFile(`{\n  ${lines.join(',\n  ')}\n}\n`),
  );
}

function parse(text = ''): Partial<Manifest> | null {
  try {
    return JSON.parse(text) as Partial<Manifest> | null;
  } catch {
    return null;
  }
}
