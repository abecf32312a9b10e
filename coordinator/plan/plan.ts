/** From points to blocks. The partition depends on the points alone, so the bits of a result do too. */
import { countPoints, type Method, type Points } from '../../shared/work/points.js';
import { countTasks, totalEffort, type Block } from '../merge/block.js';
import type { Plan } from './block.js';
import { ListPlan, PRICED_TILES } from './list-blocks.js';
import { numberGrids, pointSelector } from './numbering.js';
import type { Context } from './routes/route.js';
import { gridBlocks } from './routing.js';

/** A small scan gets shorter tasks, so that it too spreads over all workers. */
const WANTED_TASKS = 64;
const MIN_TASK_SECONDS = 0.025;
const MAX_TASK_SECONDS = 1;

/** The tasks of a longer list are estimated, since counting them means opening every block. */
const MAX_COUNTED_POINTS = 4096;

/** Throws an InputError if the method cannot take one of the points. */
export function planScan(points: Points): Plan {
  const { method, grids, list } = points;
  const context = contextOf(method, () => plan);
  const blocks = gridBlocks(points, numberGrids(grids), context);
  const first = countPoints({ method, grids });
  const listing = list && { list, numberOf: (place: number): number => first + place };
  const listed = listing ? new ListPlan(points, listing, context).blocks() : [];
  const plan: Plan = planOf(points, blocks.concat(listed), context);
  return plan;
}

/**
 * The plan of what is left, given the whole one and a flag for each point that is done. A block that
 * is partly done is narrowed to its missing points. All others keep their tasks, and all their place.
 */
export function narrowPlan(points: Points, whole: Plan, done: Uint8Array): Plan {
  if (!done.includes(1)) return whole;
  const context = contextOf(points.method, () => whole);
  const select = pointSelector(points);
  const priced = Math.ceil(PRICED_TILES / whole.blocks.length);
  const blocks = whole.blocks.map((block) => {
    const all = block.points();
    const missing = all.filter((point) => done[point] === 0);
    if (missing.length === 0 || missing.length === all.length) return block;
    const listing = { list: select(missing), numberOf: (place: number): number => missing[place] };
    return new ListPlan(points, listing, context, priced).asOneBlock();
  });
  return planOf(points, blocks, context);
}

function contextOf(method: Method, whole: () => Plan): Context {
  const planSeconds = (): number => whole().effort.seconds;
  const taskSeconds = (): number =>
    Math.min(MAX_TASK_SECONDS, Math.max(MIN_TASK_SECONDS, planSeconds() / WANTED_TASKS));
  return { method, taskSeconds, planSeconds };
}

function planOf(points: Points, blocks: readonly Block[], { taskSeconds }: Context): Plan {
  const isCounted = (points.list?.mu.length ?? 0) <= MAX_COUNTED_POINTS;
  const tasksOf = (block: Block): number =>
    isCounted ? countTasks(block.merge()) : Math.ceil(block.effort.seconds / taskSeconds());
  return {
    blocks,
    points: countPoints(points),
    effort: totalEffort(blocks),
    get tasks(): number {
      return blocks.reduce((all, block) => all + tasksOf(block), 0);
    },
  };
}
