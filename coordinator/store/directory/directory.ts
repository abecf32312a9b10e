/** A run directory, opened by its one writer. docs/run-directory.md describes the format. */
import { constants } from 'node:fs';
import { open, readdir, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';

import { LandauError } from '../../../shared/text/errors.js';
import { formatCount } from '../../../shared/text/format.js';
import { RELEASE } from '../../../shared/text/release.js';
import { countPoints, type Scan } from '../../../shared/scan/scan.js';
import type { Shard } from '../../../shared/work/shard.js';
import { emptyTable, enterOutcomes, type OutcomeTable } from '../outcome-table.js';
import type { Recovered } from '../store.js';
import { explainDiskError, makeDirectory, syncDirectory, withFile } from './disk.js';
import { admit, checkOwner } from './identify.js';
import { Journal } from './journal.js';
import { JournalStore } from './journal-store.js';
import { isDraft, JOURNAL, MANIFEST } from './layout.js';
import { acquireLock, type Lock, type LockOptions } from './lock.js';
import { FORMAT, encodeManifest, newManifest, writeManifest, type Manifest } from './manifest.js';
import { recover, replay } from './replay.js';
import { packScan, unpackScan } from './stored-scan.js';

export interface DirectoryOptions extends LockOptions {
  readonly shard?: Shard;
  /** The manifest keeps these paths until `settle`, so that a resumed run takes from them too. */
  readonly reuse?: readonly string[];
}

export class RunDirectory extends JournalStore {
  constructor(
    private readonly directory: string,
    /** As the manifest has it. The one asked for may have been written in other units. */
    readonly scan: Scan,
    private manifest: Manifest,
    { journal, recovered }: OpenJournal,
    private readonly lock: Lock,
  ) {
    super(journal, recovered);
  }

  /** The paths whose work is yet to be copied in. */
  get reuse(): readonly string[] {
    return this.manifest.reuse ?? [];
  }

  override async settle(): Promise<void> {
    await super.settle();
    this.manifest = { ...this.manifest, reuse: undefined };
    await writeManifest(this.directory, this.manifest).catch((error: unknown) => {
      throw explainDiskError(error, this.directory);
    });
  }

  /** Drops what a finished run no longer needs. A shard keeps its partial sums for the join. */
  async finish(): Promise<void> {
    if (!this.manifest.shard) await this.journal.dropPartialSums();
    await this.journal.dropWaste();
  }

  /** The points of a finished run from one number up to another, as they are on the disk. */
  table(from: number, to: number): Promise<OutcomeTable> {
    return readTable(join(this.directory, JOURNAL), from, to);
  }

  async close(): Promise<void> {
    await this.journal.close();
    await this.lock.release();
  }
}

interface OpenJournal {
  readonly journal: Journal;
  readonly recovered: Recovered;
}

/** Begins a run of the scan in a new or empty directory, or takes up the one that is there. */
export async function openDirectory(
  directory: string,
  scan: Scan,
  options: DirectoryOptions = {},
): Promise<RunDirectory> {
  let lock: Lock | undefined;
  let opened: OpenJournal | undefined;
  try {
    const fresh = newManifest(packScan(scan), options.shard);
    // Once so that not even a lock is put among another's files, and again now that none can change.
    await admit(directory, scan, fresh);
    await makeDirectory(directory);
    lock = await acquireLock(directory, options);
    const found = await admit(directory, scan, fresh);

    await removeDrafts(directory);
    let manifest = withReuse(found?.manifest ?? fresh, options.reuse);
    if (found?.isSpare) {
      options.notify?.(`${join(directory, MANIFEST)} was damaged or missing, and is made again.`);
    }
    if (manifest !== found?.manifest || found.isSpare) await writeManifest(directory, manifest);
    opened = await openJournal(directory, manifest, countPoints(scan), lock, options);
    const isOfOthers = manifest.format !== FORMAT || !manifest.releases.includes(RELEASE);
    if (isOfOthers && opened.recovered.done.includes(0)) {
      const releases = [...new Set([...manifest.releases, RELEASE])];
      await writeManifest(directory, (manifest = { ...manifest, format: FORMAT, releases }));
    }
    const stored = manifest.fingerprint === fresh.fingerprint ? scan : unpackScan(manifest.scan);
    return new RunDirectory(directory, stored, manifest, opened, lock);
  } catch (error) {
    await opened?.journal.close();
    await lock?.release();
    throw explainDiskError(error, directory);
  }
}

function withReuse(manifest: Manifest, paths: readonly string[] = []): Manifest {
  if (paths.length === 0) return manifest;
  const all = [...(manifest.reuse ?? []), ...paths.map((path) => resolve(path))];
  return { ...manifest, reuse: [...new Set(all)] };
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
): Promise<OpenJournal> {
  const path = join(directory, JOURNAL);
  const file = await open(path, constants.O_RDWR | constants.O_CREAT);
  let journal: Journal | undefined;
  try {
    await syncDirectory(directory);
    const { ledger, end, damaged, recovered } = await recover(path, file, points);
    checkOwner(directory, manifest.fingerprint, ledger.fingerprint);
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

    journal = new Journal(path, file, end, ledger, lock);
    if (lock.followsSilentWriter) await journal.fence();
    if (!ledger.fingerprint) {
      await journal.append({
        fingerprint: manifest.fingerprint,
        manifest: encodeManifest({ ...manifest, reuse: undefined }),
      });
    }
    return { journal, recovered };
  } catch (error) {
    await (journal ?? file).close();
    throw error;
  }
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
