/** Parts a grid into patches whose points all take one route. */
import { groupBy } from '../../shared/numerics/group-by.js';
import type { Points } from '../../shared/work/points.js';
import type { Route } from '../../shared/work/routes.js';
import { refusal } from './refusals.js';
import { ROUTE_PLANS, routeOf } from './registry.js';
import { pointAt, type NumberedGrid, type Patch } from './routes/patch.js';

export interface RoutedPatch extends Patch {
  readonly route: Route;
  readonly q: number[];
}

/**
 * A q joins the last patch of a route if it has the same r on it. Throws an InputError if the method
 * cannot take one of the points.
 */
export function routeGrid(points: Points, grid: NumberedGrid): RoutedPatch[] {
  const patches: RoutedPatch[] = [];
  const latest = new Map<Route, RoutedPatch>();
  for (const q of grid.q.keys()) {
    const byRoute = groupBy(grid.r.keys(), (r) =>
      routeOf(points.method, pointAt(grid, r, q), grid),
    );
    for (const [route, r] of byRoute) {
      if (route === undefined) throw refusal(points, grid, r[0], q);
      const last = latest.get(route);
      if (last && isSame(last.r, r)) {
        last.q.push(q);
      } else {
        patches.push({ route, grid, r, q: [q] });
        latest.set(route, patches[patches.length - 1]);
      }
    }
  }
  for (const patch of patches) checkLimits(points, patch);
  return patches;
}

function isSame(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((value, index) => value === b[index]);
}

/** The point with the largest r and q is the one that asks most of a route. */
function checkLimits(points: Points, patch: RoutedPatch): void {
  const { route, grid } = patch;
  const [r, q] = [indexOfLargest(grid.r, patch.r), indexOfLargest(grid.q, patch.q)];
  const obstacle = ROUTE_PLANS[route].obstacle?.(pointAt(grid, r, q), points.method);
  if (obstacle) throw refusal(points, grid, r, q, obstacle);
}

function indexOfLargest(axis: readonly number[], indices: readonly number[]): number {
  return indices.reduce((best, index) => (axis[index] > axis[best] ? index : best));
}
