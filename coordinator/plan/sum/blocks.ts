/** The blocks of a Landau sum. Each holds only its indices until its merge begins. */
import { MOST_COLUMNS, MOST_R } from '../../../shared/work/task.js';
import { SumMerge } from '../../merge/sum-merge.js';
import { ANCHORS } from '../../merge/tail.js';
import type { Block, Effort, Merge } from '../../merge/block.js';
import { integralsTask, type Sum } from '../../merge/sum.js';
import { integralSeconds } from '../routes/integral.js';
import { pointsOf, split } from '../routes/patch.js';
import { cutSum, estimateSum } from './ranges.js';
import type { SumPatch } from './lmax.js';
import { describeSum } from './describe.js';

/** A block that would have more tasks gets longer ones. */
const MOST_TASKS = 50_000;

/** `taskSeconds` is asked only once all blocks are known, since it depends on their total. */
export function sumBlocks(
  method: Sum['method'],
  patch: SumPatch,
  taskSeconds: () => number,
): Block[] {
  const { grid } = patch;
  // Neighbours in r share their interpolation, and neighbours in q their range of n.
  const rBlocks = split(
    patch.r.toSorted((a, b) => grid.r[a] - grid.r[b]),
    MOST_R - ANCHORS,
  );
  const qBlocks = split(
    patch.q.toSorted((a, b) => grid.q[a] - grid.q[b]),
    MOST_COLUMNS,
  );
  return qBlocks.flatMap((q) =>
    rBlocks.map((r) => new SumBlock(method, { ...patch, r, q }, taskSeconds)),
  );
}

class SumBlock implements Block {
  readonly effort: Effort;
  private readonly integralSeconds: number;

  constructor(
    private readonly method: Sum['method'],
    private readonly patch: SumPatch,
    private readonly taskSeconds: () => number,
  ) {
    const sum = describeSum(method, patch.lmax, patch);
    const { lines } = integralsTask(sum);
    const { seconds, levels } = estimateSum(sum);
    this.integralSeconds = lines.length * integralSeconds(lines[lines.length >> 1]);
    this.effort = { seconds: seconds + this.integralSeconds, levels };
  }

  points(): Uint32Array {
    return pointsOf([this.patch]);
  }

  merge(snapshot?: Uint8Array): Merge {
    const sum = describeSum(this.method, this.patch.lmax, this.patch);
    const cuts = cutSum(sum, Math.max(this.taskSeconds(), this.effort.seconds / MOST_TASKS));
    const total = (key: keyof Effort): number =>
      cuts.reduce((all, { effort }) => all + effort[key], 0);
    const timeScale = (this.effort.seconds - this.integralSeconds) / total('seconds');
    const levelScale = this.effort.levels / total('levels');
    const efforts = [
      { seconds: this.integralSeconds, levels: 0 },
      ...cuts.map(({ effort }) => ({
        seconds: effort.seconds * timeScale,
        levels: effort.levels * levelScale,
      })),
    ];
    return new SumMerge(
      this,
      sum,
      cuts.map(({ range }) => range),
      efforts,
      snapshot,
    );
  }
}
