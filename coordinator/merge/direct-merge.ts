/** A block of points that need no Landau sum is one task, whose result is already the answer. */
import { etaOf } from '../../shared/physics/reach.js';
import { ROUTES, STATUSES } from '../../shared/scan/row.js';
import type { Method } from '../../shared/scan/scan.js';
import { aligned, bytesOf } from '../../shared/work/protobuf.js';
import { emptyOutcomes, type Outcomes } from '../../shared/work/outcomes.js';
import { PARTS_AND_ERRORS, type Line, type Result, type Task } from '../../shared/work/task.js';
import type { Block, Effort, Merge } from '../plan/block.js';
import { statusOf } from './accuracy.js';

export class DirectMerge implements Merge {
  readonly tasks: number = 1;
  private values: Float64Array | undefined;

  constructor(
    private readonly block: Block,
    private readonly method: Method,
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
    outcomes.values.set(this.values ?? []);
    let index = 0;
    for (const { route, mu, q, r } of this.lines) {
      for (const end = index + r.length; index < end; index++) {
        const point = outcomes.values.subarray(
          index * PARTS_AND_ERRORS,
          (index + 1) * PARTS_AND_ERRORS,
        );
        outcomes.status[index] = STATUSES.indexOf(statusOf(this.method, etaOf(mu, q), point));
        outcomes.route[index] = ROUTES.indexOf(route);
      }
    }
    return outcomes;
  }
}
