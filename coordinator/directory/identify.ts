/** Finds out what a directory holds, without touching it. */
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';

import { codeOf, InputError } from '../../shared/errors.js';
import type { Scan } from '../../shared/scan/scan.js';
import { quote } from '../../shared/suggest.js';
import { describeDifference } from './difference.js';
import { unlessMissing, withFile } from './disk.js';
import { isNegligible, JOURNAL, MANIFEST } from './layout.js';
import { readManifest, type Manifest } from './manifest.js';
import { replay } from './replay.js';
import { unpackScan } from './stored-scan.js';

/** The manifest of a directory that must be a run. */
export async function requireRun(directory: string): Promise<Manifest> {
  const names = await list(directory);
  if (!names) throw new InputError(`there is no directory ${directory}. Check the path.`);
  const manifest = await readManifest(directory);
  if (manifest) return manifest;
  if (names.includes(MANIFEST) || names.includes(JOURNAL)) throw damagedManifest(directory);
  throw new InputError(
    `${directory} holds no run. Start one with: landau run SCAN --out ${directory}`,
  );
}

/**
 * Refuses a directory that holds anything but a run of this scan. Gives its manifest, or undefined
 * if `fresh` is to be written: the directory is empty, or its journal vouches for the scan.
 */
export async function admit(
  directory: string,
  scan: Scan,
  fresh: Manifest,
): Promise<Manifest | undefined> {
  const names = (await list(directory))?.filter((name) => !isNegligible(name)) ?? [];
  if (names.length === 0) return undefined;

  const manifest = await readManifest(directory);
  if (manifest) {
    const isSame = manifest.fingerprint === fresh.fingerprint;
    const difference = isSame ? undefined : describeDifference(unpackScan(manifest.scan), scan);
    if (!difference) return manifest;
    throw new InputError(
      `${directory} holds a different scan: ${difference}. Choose another directory with --out, ` +
        `or continue that scan with: landau resume ${directory}`,
    );
  }

  const owner = names.includes(JOURNAL) ? await fingerprintInJournal(directory) : undefined;
  if (owner === fresh.fingerprint) return undefined;
  if (owner !== undefined || names.includes(MANIFEST)) throw damagedManifest(directory);
  throw new InputError(
    `${directory} is not empty and is not a run: it holds ${quote(names[0])}. ` +
      'Nothing was changed. Choose an empty or new directory with --out.',
  );
}

/** Refuses a journal that was copied in from another run. */
export function checkOwner(directory: string, manifest: Manifest, owner?: string): void {
  if (owner === undefined || owner === manifest.fingerprint) return;
  throw new InputError(
    `${join(directory, JOURNAL)} belongs to another scan than ${MANIFEST}. Move it away.`,
  );
}

async function list(directory: string): Promise<string[] | undefined> {
  try {
    return await unlessMissing(readdir(directory));
  } catch (error) {
    if (codeOf(error) !== 'ENOTDIR') throw error;
    throw new InputError(`${directory} is not a directory: a file is in the way. Check the path.`);
  }
}

function fingerprintInJournal(directory: string): Promise<string | undefined> {
  return withFile(join(directory, JOURNAL), 'r', async (file) => {
    const { ledger } = await replay(file, () => undefined);
    return ledger.fingerprint;
  });
}

function damagedManifest(directory: string): InputError {
  return new InputError(
    `${join(directory, MANIFEST)} is damaged or missing. To repair it, give the command that ` +
      'began the run, with the same scan and flags. For any other scan choose another directory.',
  );
}
