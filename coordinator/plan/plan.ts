/** From points to blocks. The partition depends on the points alone, so the bits of a result do too. */
import { countPoints, type PointGrid, type Points } from '../../shared/work/points.js';
import type { Plan } from './block.js';
import { ROUTE_PLANS } from './registry.js';
import type { NumberedGrid } from './routes/patch.js';
import { routeGrid } from './routing.js';

/** A small scan gets shorter tasks, so that it too spreads over all workers. */
const WANTED_TASKS = 64;
const SHORTEST_TASK = 0.025;
const LONGEST_TASK = 1;

/** Throws an InputError if the method cannot take one of the points. */
export function planScan(points: Points): Plan {
  const patches = numberGrids(points.grids).flatMap((grid) => routeGrid(points, grid));
  const taskSeconds = (): number =>
    Math.min(LONGEST_TASK, Math.max(SHORTEST_TASK, effort.seconds / WANTED_TASKS));
  const blocks = Object.entries(ROUTE_PLANS).flatMap(([route, plan]) =>
    plan.blocks(
      patches.filter((patch) => patch.route === route),
      { method: points.method, taskSeconds },
    ),
  );
  const effort = {
    seconds: blocks.reduce((all, block) => all + block.effort.seconds, 0),
    levels: blocks.reduce((all, block) => all + block.effort.levels, 0),
  };
  return {
    blocks,
    points: countPoints(points),
    effort,
    get tasks(): number {
      return blocks.reduce((all, block) => all + block.merge().tasks, 0);
    },
  };
}

function numberGrids(grids: readonly PointGrid[]): NumberedGrid[] {
  let next = 0;
  return grids.map(({ mu, lmax, r, q }) => {
    const first = next;
    next += r.length * q.length;
    return { mu, lmax, r, q, numberOf: (rIndex, qIndex) => first + qIndex * r.length + rIndex };
  });
}
