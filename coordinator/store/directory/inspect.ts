/** Reads a run directory. It takes no lock and writes nothing, so it works beside a live run. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';

import { codeOf } from '../../../shared/text/errors.js';
import { countPoints, type Scan } from '../../../shared/scan/scan.js';
import { emptyTable, enterOutcomes, type OutcomeTable } from '../outcome-table.js';
import type { Recovered } from '../store.js';
import { explainDiskError, unlessMissing, withFile } from './disk.js';
import { checkOwner, requireRun } from './identify.js';
import { JOURNAL, RESULTS } from './layout.js';
import { findWriter } from './lock.js';
import { recover } from './replay.js';
import { unpackScan } from './stored-scan.js';

/** `interrupted` is any run that has work left and no writer. */
export type RunState = 'running' | 'interrupted' | 'finished';

export interface Inspection {
  readonly scan: Scan;
  readonly state: RunState;
  readonly releases: string[];
  /** The process that has the lock, in words. */
  readonly writer?: string;
  readonly recovered: Recovered;
}

export function readScan(directory: string): Promise<Scan> {
  return patiently(directory, async () => unpackScan((await requireRun(directory)).scan));
}

export function inspect(directory: string): Promise<Inspection> {
  return patiently(directory, () => read(directory, () => undefined));
}

/** Also gathers the finished points, which takes memory in proportion to the scan. */
export function inspectOutcomes(
  directory: string,
): Promise<Inspection & { outcomes: OutcomeTable }> {
  return patiently(directory, async () => {
    let outcomes = emptyTable(0);
    const inspection = await read(directory, (points) => (outcomes = emptyTable(points)));
    return { ...inspection, outcomes };
  });
}

async function read(
  directory: string,
  tableFor: (points: number) => OutcomeTable | undefined,
): Promise<Inspection> {
  const manifest = await requireRun(directory);
  const scan = unpackScan(manifest.scan);
  const points = countPoints(scan);
  const table = tableFor(points);
  // The lock comes first, or a run that ended in between would look interrupted.
  const writer = await findWriter(directory);
  const path = join(directory, JOURNAL);
  const journal = await unlessMissing(
    withFile(path, 'r', (file) =>
      recover(path, file, points, (outcomes) => {
        if (table) enterOutcomes(table, outcomes);
      }),
    ),
  );
  checkOwner(directory, manifest, journal?.ledger.fingerprint);

  const recovered = journal?.recovered ?? {
    done: new Uint8Array(points),
    unfinished: new Map(),
    faulty: [],
  };
  const isFinished = !recovered.done.includes(0) && existsSync(join(directory, RESULTS));
  const state = isFinished ? 'finished' : writer ? 'running' : 'interrupted';
  return { scan, state, releases: [...manifest.releases], writer, recovered };
}

/** On NFS a file that a writer has replaced vanishes under its readers, who must begin again. */
async function patiently<T>(directory: string, reading: () => Promise<T>, tries = 3): Promise<T> {
  try {
    return await reading();
  } catch (error) {
    if (codeOf(error) === 'ESTALE' && tries > 1) return patiently(directory, reading, tries - 1);
    throw explainDiskError(error, directory);
  }
}
