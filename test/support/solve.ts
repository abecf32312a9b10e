import { planScan } from '../../coordinator/plan/plan.js';
import { ROUTES } from '../../shared/work/routes.js';
import { STATUSES } from '../../shared/work/statuses.js';
import { compute } from '../../worker/compute.js';
import { PARTS } from './reference.js';

const COLUMNS = [...PARTS, 'N0_err', 'N1_err', 'N2_err'];

export function scanOf(method, { mu, r, q, lmax = undefined }) {
  return { method, alpha: 1, grids: [{ name: 'test', mu, lmax, r: [r].flat(), q: [q].flat() }] };
}

export function finish(merge) {
  while (merge.folded < merge.tasks) merge.fold(compute(merge.task(merge.folded)));
  return merge.outcomes();
}

/** The rows of one grid as N/α, from the plan, the kernel and the merge alone. */
export function solveGrid(method, grid) {
  const rows = [];
  for (const block of planScan(scanOf(method, grid)).blocks) {
    const { points, values, lmax, nMax, status, route } = finish(block.merge());
    points.forEach((point, i) => {
      rows[point] = {
        ...Object.fromEntries(COLUMNS.map((name, k) => [name, values[COLUMNS.length * i + k]])),
        lmax: lmax[i],
        n_max: nMax[i],
        status: STATUSES[status[i]],
        route: ROUTES[route[i]],
      };
    });
  }
  return rows;
}

export function solve(method, point) {
  return solveGrid(method, point)[0];
}

/** The neighbour of x that is farther from zero. */
export function nextDouble(x) {
  const bits = new BigUint64Array(Float64Array.of(x).buffer);
  bits[0]++;
  return new Float64Array(bits.buffer)[0];
}
