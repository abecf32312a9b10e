/** A block of points that need no Landau sum is one task, whose result is already the answer. */
import { LINE_RULES } from '../../shared/work/lines.js';
import type { Point } from '../../shared/work/points.js';
import { unpackDetailedPoint } from '../../shared/work/polarization.js';
import { ROUTES } from '../../shared/work/routes.js';
import { STATUSES, type Status } from '../../shared/work/statuses.js';
import { aligned, bytesOf } from '../../shared/work/protobuf.js';
import { emptyOutcomes, writePolarization, type Outcomes } from '../../shared/work/outcomes.js';
import { PARTS_AND_ERRORS, type Line, type Result, type Task } from '../../shared/work/task.js';
import type { Block, Effort, Merge } from './block.js';
import { addLastBit } from './last-bit.js';

/** Gives a point its status, from its numbers in the result. */
export type Judge = (point: Point, values: Float64Array) => Status;

export class DirectMerge implements Merge {
  readonly tasks: number = 1;
  private values: Float64Array | undefined;

  constructor(
    private readonly block: Block,
    private readonly judge: Judge,
    private readonly lines: readonly Line[],
    snapshot?: Uint8Array,
  ) {
    if (snapshot?.length) this.values = new Float64Array(aligned(snapshot));
  }

  get folded(): number {
    return this.values ? 1 : 0;
  }

  task(): Task {
    return { kind: 'direct', lines: this.lines };
  }

  effort(): Effort {
    return this.block.effort;
  }

  fold(result: Result): void {
    this.values = result.values;
  }

  snapshot(): Uint8Array {
    return bytesOf(this.values ?? new Float64Array(0));
  }

  outcomes(): Outcomes {
    const outcomes = emptyOutcomes(this.block.points());
    const result = this.values ?? new Float64Array(0);
    let [index, start] = [0, 0];
    for (const { route, mu, q, r: line } of this.lines) {
      const { width } = LINE_RULES[route];
      const values = new Float64Array(width);
      for (const r of line) {
        for (let part = 0; part < width; part++) values[part] = result[start++];
        addLastBit(route, { mu, r, q }, values);
        if (width === PARTS_AND_ERRORS) outcomes.values.set(values, index * width);
        else writePolarization(outcomes, index, unpackDetailedPoint(values, 0));
        outcomes.status[index] = STATUSES.indexOf(this.judge({ mu, r, q }, values));
        outcomes.route[index++] = ROUTES.indexOf(route);
      }
    }
    return outcomes;
  }
}
