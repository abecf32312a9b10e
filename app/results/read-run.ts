/** Reads a run that is finished, live or broken off. */
import {
  inspect,
  inspectOutcomes,
  type Inspection,
  type RunState,
} from '../../coordinator/store/directory/inspect.js';
import type { OutcomeTable } from '../../coordinator/store/outcome-table.js';
import { planScan } from '../../coordinator/plan/plan.js';
import { progressOf } from '../../coordinator/schedule/progress.js';
import { InputError } from '../../shared/text/errors.js';
import type { Row } from '../../shared/scan/row.js';
import type { Scan } from '../../shared/scan/scan.js';
import { rowsOf } from './rows.js';

export type { RunState };

export interface RunStatus {
  readonly scan: Scan;
  readonly state: RunState;
  /** From 0 to 1, by work. */
  readonly progress: number;
  readonly pointsDone: number;
  readonly pointsTotal: number;
  /** The versions of landau-grid that have computed any of it. */
  readonly releases: string[];
  /** The process that is at work on it, if any. */
  readonly writer: string | null;
}

export interface Run extends RunStatus {
  /** The finished points, in the order of the scan. */
  readonly rows: Row[];
}

export interface RunOutcomes extends RunStatus {
  /** Every point of the scan, as N/α of a loop of weight 1. `rowsOf` makes rows of them. */
  readonly outcomes: OutcomeTable;
}

export async function readStatus(directory: string): Promise<RunStatus> {
  return statusOf(await inspect(directory));
}

export async function readRun(directory: string): Promise<Run> {
  if (typeof directory !== 'string' || directory === '') {
    throw new InputError('readRun needs the path of a run directory, as a string.');
  }
  const { outcomes, ...status } = await readOutcomes(directory);
  return { ...status, rows: [...rowsOf(status.scan, outcomes)] };
}

/** Column by column, for runs too big for an object a point. */
export async function readOutcomes(directory: string): Promise<RunOutcomes> {
  const inspection = await inspectOutcomes(directory);
  return { ...statusOf(inspection), outcomes: inspection.outcomes };
}

function statusOf({ scan, state, releases, writer, recovered }: Inspection): RunStatus {
  const { done } = recovered;
  // A run with all its points stays readable even if a later release could not plan its scan.
  const { progress, pointsDone } = done.includes(0)
    ? progressOf(planScan(scan), recovered)
    : { progress: 1, pointsDone: done.length };
  const pointsTotal = done.length;
  return { scan, state, progress, pointsDone, pointsTotal, releases, writer: writer ?? null };
}
