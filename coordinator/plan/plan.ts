/** From a scan to its blocks. The partition depends on the scan alone, so the bits of a result do too. */
import { countPoints, firstPoints, type Scan } from '../../shared/scan/scan.js';
import type { Plan } from './block.js';
import { directBlocks } from './direct-blocks.js';
import { refuseOutOfRange } from './refusals.js';
import { routeGrid, type DirectPatch, type SumPatch } from './routes.js';
import { sumBlocks } from './sum-blocks.js';

/** A small scan gets shorter tasks, so that it too spreads over all workers. */
const WANTED_TASKS = 64;
const SHORTEST_TASK = 0.025;
const LONGEST_TASK = 1;

/** Throws an InputError if the method cannot take one of the points. */
export function planScan(scan: Scan): Plan {
  for (const grid of scan.grids) refuseOutOfRange(scan.method, grid);

  const patches = routeScan(scan);
  const method = scan.method === 'truncated' ? 'truncated' : 'converged';
  const taskSeconds = (): number =>
    Math.min(LONGEST_TASK, Math.max(SHORTEST_TASK, effort.seconds / WANTED_TASKS));
  const blocks = [
    ...directBlocks(
      scan.method,
      patches.filter((patch) => patch.route !== 'sum'),
    ),
    ...patches
      .filter((patch) => patch.route === 'sum')
      .flatMap((patch) => sumBlocks(method, patch, taskSeconds)),
  ];
  const effort = {
    seconds: blocks.reduce((all, block) => all + block.effort.seconds, 0),
    levels: blocks.reduce((all, block) => all + block.effort.levels, 0),
  };
  return {
    blocks,
    points: countPoints(scan),
    effort,
    get tasks(): number {
      return blocks.reduce((all, block) => all + block.merge().tasks, 0);
    },
  };
}

function routeScan(scan: Scan): (DirectPatch | SumPatch)[] {
  const firsts = firstPoints(scan);
  return scan.grids.flatMap((grid, index) => routeGrid(scan.method, grid, firsts[index]));
}
