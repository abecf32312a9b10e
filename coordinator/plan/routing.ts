/** Gives each point of a grid its route, and has the routes make their blocks. */
import { groupBy } from '../../shared/numerics/group-by.js';
import { hasSameNumbers } from '../../shared/numerics/same-numbers.js';
import type { Points } from '../../shared/work/points.js';
import type { Route } from '../../shared/work/routes.js';
import type { Block } from '../merge/block.js';
import { refusal } from './refusals.js';
import { ROUTE_PLANS, obstacleOf, routeOf } from './registry.js';
import { pointAt, type NumberedGrid, type Patch } from './routes/patch.js';
import type { Context } from './routes/route.js';

interface RoutedPatch extends Patch {
  readonly route: Route;
  readonly q: number[];
}

/** Throws an InputError if the method cannot take one of the points. */
export function gridBlocks(
  points: Points,
  grids: readonly NumberedGrid[],
  context: Context,
): Block[] {
  const patches = grids.flatMap((grid) => patchesOf(points, grid));
  return Object.entries(ROUTE_PLANS).flatMap(([route, plan]) => {
    const own = patches.filter((patch) => patch.route === route);
    return own.length > 0 ? plan.blocks(own, context) : [];
  });
}

/** Throws as `gridBlocks` would, at a fraction of its cost. Returns the route of the last point. */
export function checkGrid(points: Points, grid: NumberedGrid): Route {
  const last = grid.r.length * grid.q.length - 1;
  const check = (cell: number): Route =>
    checkedRoute(points, grid, cell % grid.r.length, Math.floor(cell / grid.r.length));
  for (let cell = 0; cell < last; cell++) check(cell);
  return check(last);
}

function checkedRoute(points: Points, grid: NumberedGrid, r: number, q: number): Route {
  const point = pointAt(grid, r, q);
  const route = routeOf(points.method, point, grid);
  const obstacle = route && obstacleOf(route, point, points.method);
  if (!route || obstacle) throw refusal(points, grid, r, q, obstacle);
  return route;
}

/** A q joins the last patch of a route if it has the same r on it. */
function patchesOf(points: Points, grid: NumberedGrid): RoutedPatch[] {
  const patches: RoutedPatch[] = [];
  const latest = new Map<Route, RoutedPatch>();
  for (const q of grid.q.keys()) {
    const byRoute = groupBy(grid.r.keys(), (r) => checkedRoute(points, grid, r, q));
    for (const [route, r] of byRoute) {
      const last = latest.get(route);
      if (last && hasSameNumbers(last.r, r)) {
        last.q.push(q);
      } else {
        patches.push({ route, grid, r, q: [q] });
        latest.set(route, patches[patches.length - 1]);
      }
    }
  }
  return patches;
}
