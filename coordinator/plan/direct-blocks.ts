/** Packs the points that need no Landau sum into blocks of one task each, across grids. */
import type { Method } from '../../shared/scan/scan.js';
import { directSeconds } from '../../shared/work/direct-cost.js';
import type { Line } from '../../shared/work/task.js';
import { DirectMerge } from '../merge/direct-merge.js';
import type { Block } from './block.js';
import { pointsOf, split } from './patch.js';
import type { DirectPatch } from './routes.js';

const TASK_SECONDS = 0.1;
/** With these a task fits a NATS message, and its result a gRPC message. */
const MOST_POINTS = 16_384;
const LINE_AS_POINTS = 4;
/** The time of a line is estimated from this many of its r. */
const SAMPLES = 16;

interface Piece {
  readonly patch: DirectPatch;
  readonly seconds: number;
  readonly size: number;
}

export function directBlocks(method: Method, patches: readonly DirectPatch[]): Block[] {
  const blocks: Block[] = [];
  let open: DirectPatch[] = [];
  let seconds = 0;
  let size = 0;
  for (const piece of patches.flatMap(cut)) {
    if (
      open.length > 0 &&
      (seconds + piece.seconds > TASK_SECONDS || size + piece.size > MOST_POINTS)
    ) {
      blocks.push(blockOf(method, open, seconds));
      [open, seconds, size] = [[], 0, 0];
    }
    open.push(piece.patch);
    seconds += piece.seconds;
    size += piece.size;
  }
  return open.length > 0 ? [...blocks, blockOf(method, open, seconds)] : blocks;
}

/** Pieces that each fit a task. */
function cut(patch: DirectPatch): Piece[] {
  const parts = Math.max(
    lineSeconds(patch) / TASK_SECONDS,
    (patch.r.length + LINE_AS_POINTS) / MOST_POINTS,
  );
  return split(patch.r, Math.max(1, Math.floor(patch.r.length / parts))).flatMap((r) => {
    const seconds = lineSeconds({ ...patch, r });
    const size = r.length + LINE_AS_POINTS;
    const lines = Math.max(1, Math.floor(Math.min(TASK_SECONDS / seconds, MOST_POINTS / size)));
    return split(patch.q, lines).map((q) => ({
      patch: { ...patch, r, q },
      seconds: seconds * q.length,
      size: size * q.length,
    }));
  });
}

/** A line has a fixed cost, which its r share, and a cost for each. */
function lineSeconds(patch: DirectPatch): number {
  const r = split(patch.r, Math.ceil(patch.r.length / SAMPLES)).map((part) => part[0]);
  const [line] = linesOf({ ...patch, r, q: [patch.q[patch.q.length >> 1]] });
  const once = directSeconds(line);
  if (r.length === patch.r.length) return once;
  const again = directSeconds({ ...line, r: [...line.r, ...line.r] }) - once;
  return once + again * (patch.r.length / r.length - 1);
}

function linesOf({ grid, route, r, q }: DirectPatch): Line[] {
  const values = r.map((index) => grid.r[index]);
  return q.map((index) => ({
    route,
    mu: grid.mu,
    q: grid.q[index],
    r: values,
    withoutLowestLevel: false,
  }));
}

function blockOf(method: Method, patches: readonly DirectPatch[], seconds: number): Block {
  const block: Block = {
    effort: { seconds, levels: 0 },
    points: () => pointsOf(patches),
    merge: (snapshot) => new DirectMerge(block, method, patches.flatMap(linesOf), snapshot),
  };
  return block;
}
