/** Turns outcomes, which are N/α of a loop of weight 1, into the rows that users see. */
import type { OutcomeTable } from '../../coordinator/store/outcome-table.js';
import type { Point } from '../../shared/scan/point.js';
import { ROUTES, STATUSES, type Row } from '../../shared/scan/row.js';
import { loopWeight, type Grid, type Scan } from '../../shared/scan/scan.js';
import { NO_SUM, type Outcomes } from '../../shared/work/outcomes.js';
import { PARTS_AND_ERRORS } from '../../shared/work/task.js';

/** The case of a point that was given no name. */
export const UNNAMED = 'point';

/** The finished points of a table, in the order of the scan. */
export function* rowsOf(scan: Scan, table: OutcomeTable): Generator<Row> {
  const first = table.points[0];
  const end = first + table.points.length;
  let start = 0;
  for (const grid of scan.grids) {
    const next = start + grid.r.length * grid.q.length;
    for (let number = Math.max(start, first); number < Math.min(next, end); number++) {
      if (!table.done[number - first]) continue;
      yield rowOf(scan, pointOf(grid, number - start), table, number - first);
    }
    start = next;
  }
}

/** The point at `index` within a grid. */
export function pointOf({ name, mu, r, q, physical }: Grid, index: number): Point {
  return { name, mu, r: r[index % r.length], q: q[Math.floor(index / r.length)], physical };
}

/** The row of a point whose outcome is at `index`. Adding 0 turns −0 into 0. */
export function rowOf(scan: Scan, point: Point, outcomes: Outcomes, index: number): Row {
  const { r, q, physical } = point;
  const factor = scan.alpha * loopWeight(physical);
  const { values, lmax, nMax } = outcomes;
  const at = index * PARTS_AND_ERRORS;
  return {
    case: point.name ?? UNNAMED,
    mu: point.mu + 0,
    r: r + 0,
    q: q + 0,
    method: scan.method,
    lmax: lmax[index] === NO_SUM ? null : lmax[index],
    N0_re: factor * values[at] + 0,
    N0_im: factor * values[at + 1] + 0,
    N1_re: factor * values[at + 2] + 0,
    N1_im: factor * values[at + 3] + 0,
    N2_re: factor * values[at + 4] + 0,
    N2_im: factor * values[at + 5] + 0,
    N0_err: factor * values[at + 6] + 0,
    N1_err: factor * values[at + 7] + 0,
    N2_err: factor * values[at + 8] + 0,
    n_max: nMax[index] === NO_SUM ? null : nMax[index],
    status: STATUSES[outcomes.status[index]],
    route: ROUTES[outcomes.route[index]],
    mass_GeV: physical ? physical.mass : null,
    eB_GeV2: physical ? physical.field : null,
    kpar2_GeV2: physical ? 4 * physical.mass * physical.mass * r + 0 : null,
    kperp2_GeV2: physical ? 4 * physical.mass * physical.mass * q + 0 : null,
    charge: physical ? physical.charge : null,
    colours: physical ? physical.colours : null,
  };
}
