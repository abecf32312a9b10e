/** What a scan would take, found without running it. */
import { planScan } from '../../coordinator/plan/plan.js';
import type { Method, Scan } from '../../shared/scan/scan.js';
import { calibrate } from './calibrate.js';

/** A point in the journal, and a typical row of results.csv. */
const BYTES_PER_POINT = 86 + 280;
/** To store a point and write its row, on the planner's reference machine. */
const SECONDS_PER_POINT = 1.5e-5;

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
  const plan = planScan(scan);
  const { points, tasks, effort } = plan;
  const { factor, tasks: tasksTimed } = calibrate(plan);
  const cpuSeconds = factor * (effort.seconds + points * SECONDS_PER_POINT);
  return {
    method: scan.method,
    points,
    levels: Math.round(effort.levels),
    tasks,
    diskBytes: points * BYTES_PER_POINT,
    cpuSeconds,
    coreHours: cpuSeconds / 3600,
    tasksTimed,
  };
}
