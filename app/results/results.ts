import type { RunState } from '../../coordinator/store/directory/inspect.js';
import type { OutcomeTable } from '../../coordinator/store/outcome-table.js';
import { formatCount } from '../../shared/text/format.js';
import { STATUSES, type Row, type Status } from '../../shared/scan/row.js';
import { countPoints, firstPoints, gridIndexOf, type Scan } from '../../shared/scan/scan.js';
import { pointOf, rowOf } from './rows.js';

interface Stored {
  readonly scan: Scan;
  readonly state: RunState;
  /** The versions of landau-grid that have computed any of it. */
  readonly releases: readonly string[];
  readonly outcomes: OutcomeTable;
}

/** A run as figures and exports read it: any row on demand, since all of them may not fit. */
export interface Results extends Stored {
  readonly pointsDone: number;
  /** Only the statuses that occur. */
  readonly statusCounts: ReadonlyMap<Status, number>;
  /** By the point's number in the scan. An unfinished point has no row. */
  readonly rowAt: (point: number) => Row | undefined;
}

export function resultsOf({ scan, state, releases, outcomes }: Stored): Results {
  const counts = STATUSES.map(() => 0);
  outcomes.status.forEach((status, point) => (counts[status] += outcomes.done[point]));
  const firsts = firstPoints(scan);

  function rowAt(point: number): Row | undefined {
    if (!outcomes.done[point]) return undefined;
    const index = gridIndexOf(firsts, point);
    return rowOf(scan, pointOf(scan.grids[index], point - firsts[index]), outcomes, point);
  }

  const pointsDone = counts.reduce((sum, count) => sum + count);
  const occurring = STATUSES.map((status, i) => [status, counts[i]] as const).filter(([, n]) => n);
  return { scan, state, releases, outcomes, pointsDone, statusCounts: new Map(occurring), rowAt };
}

/** What to tell the reader of a run that lacks points. */
export function noticesOf({ scan, pointsDone }: Results): string[] {
  const total = countPoints(scan);
  if (pointsDone === total) return [];
  const share = `${formatCount(pointsDone)} of ${formatCount(total)}`;
  return [`The run is not finished: it has ${share} points.`];
}
