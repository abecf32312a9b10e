/** A run directory, opened by its one writer. docs/run-directory.md describes the format. */
import { constants } from 'node:fs';
import { open, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';

import { LandauError } from '../../../shared/text/errors.js';
import { formatCount } from '../../../shared/text/format.js';
import { RELEASE } from '../../../shared/text/release.js';
import { countPoints, type Scan } from '../../../shared/scan/scan.js';
import { emptyTable, enterOutcomes, type OutcomeTable } from '../outcome-table.js';
import type { Recovered, Store } from '../store.js';
import { explainDiskError, makeDirectory, syncDirectory, withFile } from './disk.js';
import { admit, checkOwner } from './identify.js';
import { Journal } from './journal.js';
import { isDraft, JOURNAL, MANIFEST } from './layout.js';
import { acquireLock, type Lock, type LockOptions } from './lock.js';
import { FORMAT, encodeManifest, newManifest, writeManifest, type Manifest } from './manifest.js';
import { recordOf } from './records.js';
import { recover, replay } from './replay.js';
import { packScan, unpackScan } from './stored-scan.js';

export interface RunDirectory extends Store {
  /** As the manifest has it. The one asked for may have been written in other units. */
  readonly scan: Scan;
  /** Drops the partial sums of a run that has all its points. */
  finish(): Promise<void>;
  /** The points of such a run from one number up to another, as they are on the disk. */
  table(from: number, to: number): Promise<OutcomeTable>;
  close(): Promise<void>;
}

/** Begins a run of the scan in a new or empty directory, or takes up the one that is there. */
export async function openDirectory(
  directory: string,
  scan: Scan,
  options: LockOptions = {},
): Promise<RunDirectory> {
  let lock: Lock | undefined;
  try {
    const fresh = newManifest(packScan(scan));
    // Once so that not even a lock is put among another's files, and again now that none can change.
    await admit(directory, scan, fresh.fingerprint);
    await makeDirectory(directory);
    lock = await acquireLock(directory, options);
    const found = await admit(directory, scan, fresh.fingerprint);

    await removeDrafts(directory);
    const manifest = found?.manifest ?? fresh;
    if (found?.isSpare) {
      options.notify?.(`${join(directory, MANIFEST)} was damaged or missing, and is made again.`);
    }
    if (!found || found.isSpare) await writeManifest(directory, manifest);
    const opened = await openJournal(directory, manifest, countPoints(scan), lock, options);
    const stored = manifest.fingerprint === fresh.fingerprint ? scan : unpackScan(manifest.scan);
    return asRunDirectory(directory, stored, opened.journal, opened.recovered, lock);
  } catch (error) {
    await lock?.release();
    throw explainDiskError(error, directory);
  }
}

async function removeDrafts(directory: string): Promise<void> {
  for (const name of await readdir(directory)) {
    if (isDraft(name)) await rm(join(directory, name), { force: true });
  }
}

async function openJournal(
  directory: string,
  manifest: Manifest,
  points: number,
  lock: Lock,
  { notify }: LockOptions,
): Promise<{ journal: Journal; recovered: Recovered }> {
  const path = join(directory, JOURNAL);
  const file = await open(path, constants.O_RDWR | constants.O_CREAT);
  let journal: Journal | undefined;
  try {
    await syncDirectory(directory);
    const { ledger, end, damaged, recovered } = await recover(path, file, points);
    checkOwner(directory, manifest, ledger.fingerprint);
    if (damaged > 0) {
      notify?.(
        `${path} has ${formatCount(damaged)} torn or corrupt bytes. ` +
          'Any work that they held will be computed again.',
      );
      await file.truncate(end);
    }
    const isStale = ledger.stale.size > 0 && recovered.done.includes(0);
    if (isStale) {
      notify?.(
        `${directory} has partial sums from a release with other tasks, which will be computed ` +
          'again. Its finished points keep their values.',
      );
    }
    if (recovered.done.includes(0) && !manifest.releases.includes(RELEASE)) {
      const releases = [...manifest.releases, RELEASE];
      await writeManifest(directory, { ...manifest, format: FORMAT, releases });
    }

    journal = new Journal(path, file, end, ledger, lock);
    if (lock.followsSilentWriter) await journal.fence();
    if (!ledger.fingerprint) {
      await journal.append({
        fingerprint: manifest.fingerprint,
        manifest: encodeManifest(manifest),
      });
    }
    return { journal, recovered };
  } catch (error) {
    await (journal ?? file).close();
    throw error;
  }
}

function asRunDirectory(
  directory: string,
  scan: Scan,
  journal: Journal,
  recovered: Recovered,
  lock: Lock,
): RunDirectory {
  return {
    scan,
    recovered,
    save: (entry) => journal.append(recordOf(entry)),
    discard: (worker) => journal.dropWorker(worker, recovered.done.length),
    finish: () => journal.dropPartialSums().then(() => journal.dropWaste()),
    table: (from, to) => readTable(join(directory, JOURNAL), from, to),
    close: () => journal.close().then(() => lock.release()),
  };
}

async function readTable(path: string, from: number, to: number): Promise<OutcomeTable> {
  const table = emptyTable(to - from, from);
  await withFile(path, 'r', (file) =>
    replay(file, (outcomes) => {
      enterOutcomes(table, outcomes);
    }),
  );
  if (!table.done.includes(0)) return table;
  throw new LandauError(`${path} was damaged during the run. Resume it to fill the gaps.`);
}
