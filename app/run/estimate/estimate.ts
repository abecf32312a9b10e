/** What a scan would take, found without running it. */
import type { Method, Scan } from '../../../shared/scan/scan.js';
import { planOf } from '../run.js';
import { calibrate, cpuSeconds } from './calibrate.js';

/** A point in the journal, and a typical row of results.csv. */
const BYTES_PER_POINT = 86 + 300;
/** To merge and store a point, and write its row. It is too small a share to be worth timing. */
const SECONDS_PER_POINT = 2.5e-5;

/** The keys of `landau plan --json`. */
export interface Estimate {
  readonly method: Method;
  readonly points: number;
  readonly levels: number;
  readonly tasks: number;
  /** Of the finished run directory. */
  readonly diskBytes: number;
  readonly cpuSeconds: number;
  readonly coreHours: number;
  /** How many of the tasks were timed. */
  readonly tasksTimed: number;
}

export function estimate(scan: Scan): Estimate {
  const plan = planOf(scan);
  const { points, tasks, effort } = plan;
  // A run loads and plans as this process has, and takes about as long again to warm up.
  const toStart = 2 * cpuSeconds();
  const { factor, tasks: tasksTimed } = calibrate(plan);
  const seconds = toStart + factor * effort.seconds + points * SECONDS_PER_POINT;
  return {
    method: scan.method,
    points,
    levels: Math.round(effort.levels),
    tasks,
    diskBytes: points * BYTES_PER_POINT,
    cpuSeconds: seconds,
    coreHours: seconds / 3600,
    tasksTimed,
  };
}
