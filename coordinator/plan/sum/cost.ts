/** What a Landau sum costs. It counts the kernel's steps, to size tasks and to measure progress. */
import { countBelow } from '../../../shared/numerics/bisect.js';
import { log } from '../../../shared/numerics/elementary.js';
import { firstN, likelyEnd } from '../../../shared/physics/reach.js';
import { STRIP } from '../../../shared/work/task.js';
import type { PlannedColumn, Sum } from '../../merge/sum.js';

/** Seconds for each n, fitted to timed tasks on the machine of docs/performance.md. */
const RECURRENCE_LEVEL = 0.5e-9;
const CELL_LEVEL = 1.3e-9;
const LEAF_LEVEL = 22e-9;
const BLOCK = 1100e-9;
const BLOCK_AT_ONE_R = 120e-9;
const BLOCK_AT_ONE_POINT = 15e-9;
const TERM = 85e-9;

/** The kernel's sizes: the levels of a leaf and of a block of cells, and the nodes of a cluster. */
const LEAF = 16;
const CELL_BLOCK = 512;
const R_NODES = 16;

export function roughSeconds(eta: number, lmax: number): number {
  return (likelyEnd(eta, lmax) - firstN(eta, lmax)) * (lmax + 1) * (RECURRENCE_LEVEL + CELL_LEVEL);
}

/** What a column's closing takes beside its strips. */
export function closingSeconds({ r }: Sum, { closingFrom, nTo }: PlannedColumn): number {
  return 2e-4 + (nTo - closingFrom) * r.length * TERM;
}

function doublings(ratio: number): number {
  return ratio > 1 ? log(ratio) * Math.LOG2E : 0;
}

/** The time of the strip that starts at n, over the columns that take part in it. */
export function stripSeconds(sum: Sum, columns: readonly PlannedColumn[], n: number): number {
  const { mu, lmax } = sum;
  const count = Math.min(STRIP, Math.max(...columns.map(({ nTo }) => nTo)) - n);
  const shape = shapeOf(sum, n);
  let seconds = 0;
  let mostBlocks = 0;
  for (const column of columns) {
    const waking = Math.min(wakingLevel(column.eta, n), lmax);
    const blocks = 2 + doublings(shape.root / Math.max(waking, LEAF, 0.25 / mu));
    const nearShare = Math.max(0, 1 - waking / (shape.highestCrossing + CELL_BLOCK));
    const evaluations = blocks * shape.farTargets + nearShare * shape.nearEvaluations;
    mostBlocks = Math.max(mostBlocks, evaluations * BLOCK_AT_ONE_R + blocks * BLOCK);
    seconds += (count > STRIP / 2 - 1 ? STRIP : STRIP / 2) * (lmax + LEAF) * RECURRENCE_LEVEL;
    seconds += count * ((lmax - waking) * CELL_LEVEL + nearShare * shape.leafLevels * LEAF_LEVEL);
    seconds += count * evaluations * BLOCK_AT_ONE_POINT;
  }
  return seconds + count * mostBlocks;
}

/** The ℓ below which the weights of this n are negligible: its turning point. */
function wakingLevel(eta: number, n: number): number {
  return n === 0 && eta === 0 ? 0 : ((n - eta) * (n - eta)) / (4 * eta);
}

interface Shape {
  /** The levels in the tree. */
  readonly root: number;
  /** The r or nodes at which a far block is evaluated. */
  readonly farTargets: number;
  /** The pairs of a block and an r that lie near a threshold. */
  readonly nearEvaluations: number;
  readonly highestCrossing: number;
  /** The levels that are weighed one by one. */
  readonly leafLevels: number;
}

function shapeOf({ tail, mu, lmax, r: axis, anchors }: Sum, n: number): Shape {
  const highest = axis[axis.length - 1];
  const lowestOpen = (1 + n * mu + Math.sqrt(1 + 2 * n * mu)) / 2;
  const open = axis.length - countBelow(axis, lowestOpen);
  const excess = highest - (n * mu) / 2;
  const highestCrossing = open > 0 ? ((excess * excess) / highest - 1) / (2 * mu) : 0;
  // Each r descends alone, through three blocks a level, until a cluster of r fits in a block.
  const alone = Math.min(highestCrossing, (6 * R_NODES * highestCrossing) / Math.max(open, 1));
  const smoothFrom = Math.max(4096, n + (1 + Math.max(highest, -axis[0])) / mu);
  const members = axis.length - anchors.length;
  return {
    root: tail === 'omitted' ? Math.max(lmax, smoothFrom) : lmax,
    farTargets: anchors.length + Math.min(members, (open > 0 ? 3 : 1) * R_NODES),
    nearEvaluations: open * (4 + 3 * doublings(alone / LEAF)),
    highestCrossing,
    leafLevels: Math.min(lmax, CELL_BLOCK + Math.min(highestCrossing, open * CELL_BLOCK)),
  };
}
