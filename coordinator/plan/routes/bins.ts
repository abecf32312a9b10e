/** Means of κ over bins. A task is a run of neighbouring bins in one field, which share their edges. */
import { cbrt } from '../../../shared/numerics/elementary.js';
import {
  BIN_TOLERANCE,
  SMALLEST_MEAN,
  partsOfBin,
  suppression,
  type Edge,
  type Filter,
  type Span,
} from '../../../shared/work/bin-parts.js';
import { LINE_RULES } from '../../../shared/work/lines.js';
import type { Point } from '../../../shared/work/points.js';
import type { Status } from '../../../shared/work/statuses.js';
import { PARTS, type Line } from '../../../shared/work/task.js';
import type { Block } from '../../merge/block.js';
import { DirectMerge } from '../../merge/direct-merge.js';
import { pointsOf, type Patch } from './patch.js';
import type { RoutePlan } from './route.js';

/** Both tasks compute the edge at which they meet, so only a very long one has fewer bins. */
const MIN_BINS = 16;
const TASK_SECONDS = 0.25;
const LONG_TASK_SECONDS = 15;

/** Seconds on the machine of docs/performance.md. */
const BIN = 3e-5;
const SMOOTH_PANEL = 3e-3;
const NODE = 6e-8;
const RECURRENCE_STEP = 4e-9;

/** The nodes of all levels of an edge, for one level to each μ of r. */
const EDGE_NODES: Record<Filter, number> = { coarse: 130, medium: 260, fine: 600 };

export const binsRoute: RoutePlan = {
  holds: LINE_RULES.bins.holds,
  needs: 'a bin',
  blocks: (patches) => patches.flatMap(cutIntoRuns),
};

function cutIntoRuns(patch: Patch): Block[] {
  const { mu, r, rTo = [] } = patch.grid;
  const blocks: Block[] = [];
  let [start, seconds] = [0, SMOOTH_PANEL];
  patch.r.forEach((index, position) => {
    const continues = position > start && rTo[patch.r[position - 1]] === r[index];
    seconds += binSeconds(mu, { from: r[index], to: rTo[index] }, continues);
    const end = position + 1;
    const wanted = end - start < MIN_BINS ? LONG_TASK_SECONDS : TASK_SECONDS;
    if (end < patch.r.length && seconds < wanted) return;
    blocks.push(blockOf({ ...patch, r: patch.r.slice(start, end) }, seconds));
    [start, seconds] = [end, SMOOTH_PANEL];
  });
  return blocks;
}

function blockOf(patch: Patch, seconds: number): Block {
  const { mu, r, rTo = [] } = patch.grid;
  const line = (): Line => ({
    route: 'bins',
    mu,
    q: 0,
    r: patch.r.map((index) => r[index]),
    rTo: patch.r.map((index) => rTo[index]),
    withoutLowestLevel: false,
  });
  const block: Block = {
    effort: { seconds, levels: 0 },
    points: () => pointsOf([patch]),
    merge: (snapshot) => new DirectMerge(block, statusOf, [line()], snapshot),
  };
  return block;
}

function statusOf(_bin: Point, values: Float64Array): Status {
  const holds = (j: number): boolean =>
    values[PARTS + j] <= BIN_TOLERANCE * values[2 * j + 1] + 2 * SMALLEST_MEAN;
  return holds(1) && holds(2) ? 'ok' : 'accuracy-missed';
}

/** A bin that `continues` another has its lower edge from it. */
function binSeconds(mu: number, bin: Span, continues: boolean): number {
  if (mu === 0) return BIN;
  const { levels, smooth, edges } = partsOfBin(mu, bin);
  // A panel spans a factor of 4, and this is about ln(to/from)/ln 4.
  const panels = smooth ? 2 * (cbrt(smooth.to / smooth.from) - 1) : 0;
  return (continues ? edges.slice(1) : edges).reduce(
    (seconds, edge) => seconds + edgeSeconds(mu, edge),
    BIN + SMOOTH_PANEL * Math.min(panels, 50) + (levels ? levelSeconds(mu, levels) : 0),
  );
}

function edgeSeconds(mu: number, { r, filter }: Edge): number {
  return filter ? bandSeconds(mu, r, EDGE_NODES[filter], 12) : 0;
}

function levelSeconds(mu: number, { from, to }: Span): number {
  const width = (to - from) / mu;
  const piece = Math.min(width, 16);
  const reach = Math.min((from - 1) / mu + width / 2, 12 + 5 * cbrt(to / mu));
  const nodes = (reach + piece / 2) * 8 * Math.ceil(piece / 2.5);
  return (width / piece) * bandSeconds(mu, (from + to) / 2, nodes, 23);
}

/** There are 2r/3μ levels to each μ of r. A weak field needs only those above exp(−`depth`). */
function bandSeconds(mu: number, r: number, nodes: number, depth: number): number {
  const rows = (r - 1) / (2 * mu);
  const share = Math.min(1, 1.5 * Math.sqrt(depth / (depth + suppression(mu, r))));
  return share * rows * ((4 / 3) * nodes * NODE + (rows / 2) * RECURRENCE_STEP);
}
