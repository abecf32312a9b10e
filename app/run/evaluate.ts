/** Computes in memory, on the path that a run takes, for work that need not survive the process. */
import { coordinate } from '../../coordinator/schedule/engine.js';
import type { Observer, Progress } from '../../coordinator/schedule/events.js';
import { memoryStore } from '../../coordinator/store/memory-store.js';
import type { OutcomeTable } from '../../coordinator/store/outcome-table.js';
import { planScan } from '../../coordinator/plan/plan.js';
import { InputError } from '../../shared/text/errors.js';
import { formatDuration } from '../../shared/text/format.js';
import { ALPHA } from '../../shared/physics/constants.js';
import type { Point } from '../../shared/scan/point.js';
import type { Row } from '../../shared/scan/row.js';
import type { Method, Scan } from '../../shared/scan/scan.js';
import { DEFAULT_LMAX, DEFAULT_METHOD } from '../../shared/scan/settings.js';
import { localTransport } from './local-transport.js';
import { groupPoints } from '../results/group.js';
import { rowOf, rowsOf } from '../results/rows.js';

/** More CPU time than this, in seconds, is too much to lose to an interruption unawares. */
export const LONG_JOB = 600;

export interface WorkOptions {
  readonly threads?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Hears the estimated CPU time in seconds, before any work. It may throw to refuse. */
  readonly onEstimate?: (seconds: number) => void;
}

export interface EvaluateOptions extends WorkOptions {
  readonly method?: Method;
  /** Wins over the points' own. */
  readonly lmax?: number;
  readonly alpha?: number;
  /** Go ahead with more than LONG_JOB of work. */
  readonly force?: boolean;
}

/** One row for each point, in their order. */
export async function evaluate(
  points: readonly Point[],
  options: EvaluateOptions = {},
): Promise<Row[]> {
  return [...(await evaluateLazily(points, options))];
}

/** The same, for a caller that passes the rows on and need not hold them all. */
export async function evaluateLazily(
  points: readonly Point[],
  options: EvaluateOptions,
): Promise<Iterable<Row>> {
  if (points.length === 0) return [];
  const { method = DEFAULT_METHOD, alpha = ALPHA, lmax, force, onEstimate } = options;
  const fallback = method === 'truncated' ? DEFAULT_LMAX : undefined;
  const { grids, numbers } = groupPoints(points, (point) => lmax ?? point.lmax ?? fallback);
  const scan = { method, alpha, grids };
  const table = await computeTable(scan, {
    ...options,
    onEstimate(seconds): void {
      if (seconds > LONG_JOB && !force) throw tooLong(seconds);
      onEstimate?.(seconds);
    },
  });
  return (function* (): Generator<Row> {
    for (const [index, point] of points.entries()) yield rowOf(scan, point, table, numbers[index]);
  })();
}

export async function evaluateScan(scan: Scan, options: WorkOptions = {}): Promise<Row[]> {
  return [...rowsOf(scan, await computeTable(scan, options))];
}

export function progressObserver(onProgress?: (progress: Progress) => void): Observer {
  return (event) => {
    if (event.type === 'progress') onProgress?.(event.progress);
  };
}

async function computeTable(scan: Scan, options: WorkOptions): Promise<OutcomeTable> {
  const { threads, signal, onProgress, onEstimate } = options;
  signal?.throwIfAborted();
  const plan = planScan(scan);
  onEstimate?.(plan.effort.seconds);
  const store = memoryStore(plan.points);
  const transport = localTransport(plan.effort.seconds, threads);
  await coordinate({ plan, store, transport, signal, observe: progressObserver(onProgress) });
  return store.table;
}

function tooLong(seconds: number): InputError {
  return new InputError(
    `this would take an estimated ${formatDuration(seconds)} of CPU time, and an interruption ` +
      'would lose it all. Put it in a scan file for `landau run`, which can resume and share its ' +
      'work with a cluster, or add --force (in the library, force: true) to compute it here.',
  );
}
