/** Takes a scan from its plan to results.csv in a run directory, over any transport. */
import { openDirectory } from '../../coordinator/store/directory/directory.js';
import { coordinate } from '../../coordinator/schedule/engine.js';
import type { Observer, Progress } from '../../coordinator/schedule/events.js';
import type { Plan } from '../../coordinator/plan/block.js';
import { planScan } from '../../coordinator/plan/plan.js';
import { progressOf } from '../../coordinator/schedule/progress.js';
import type { Transport } from '../../coordinator/schedule/transport.js';
import type { Scan } from '../../shared/scan/scan.js';
import { writeResults, type ResultsFile } from '../results/results-file.js';

/** Where a run stands when its directory has been opened. */
export interface Outset {
  readonly progress: Progress;
  /** The estimated CPU time of the work that is left. */
  readonly seconds: number;
}

export interface RunOptions {
  /** The scan's plan, if the caller has made it already. */
  readonly plan?: Plan;
  /** Called once the scan has been accepted and the directory locked. */
  readonly transport: (outset: Outset) => Transport | Promise<Transport>;
  readonly signal?: AbortSignal;
  readonly observe?: Observer;
  /** Hears of damage to the directory, and of a wait for its lock. */
  readonly notify?: (message: string) => void;
}

/** Begins the run, or resumes it if the directory holds the same scan. */
export async function runScan(
  scan: Scan,
  directory: string,
  options: RunOptions,
): Promise<ResultsFile> {
  const { plan = planScan(scan), signal, observe, notify } = options;
  const store = await openDirectory(directory, scan, { signal, notify });
  try {
    const progress = progressOf(plan, store.recovered);
    const seconds = (1 - progress.progress) * plan.effort.seconds;
    const transport = await options.transport({ progress, seconds });
    await coordinate({ plan, store, transport, signal, observe });
    await store.finish();
    return await writeResults(scan, directory, store, signal);
  } finally {
    await store.close();
  }
}
