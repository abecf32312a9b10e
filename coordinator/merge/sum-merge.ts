/** Folds the tasks of a Landau sum: first its double integrals, then its ranges of n in order. */
import { firstOmitted } from '../../shared/physics/reach.js';
import { ROUTES } from '../../shared/work/routes.js';
import { STATUSES } from '../../shared/work/statuses.js';
import { emptyOutcomes, type Outcomes } from '../../shared/work/outcomes.js';
import {
  FORM_FACTORS,
  PARTS,
  PARTS_AND_ERRORS,
  STRIP,
  countTerms,
  type Result,
  type Task,
} from '../../shared/work/task.js';
import type { Block, Effort, Merge } from './block.js';
import { integralsTask, rangeTask, type Range, type Sum } from './sum.js';
import { statusOf } from './accuracy.js';
import { ColumnView } from './column.js';
import { findStops, largestNegligible, lastStop } from './n-stop.js';
import { decodeState, emptyState, encodeState, type SumState } from './sum-state.js';
import { basisAt } from './tail.js';

const NO_EFFORT: Effort = { seconds: 0, levels: 0 };

export class SumMerge implements Merge {
  private readonly state: SumState;

  /** `efforts` has one entry for the integrals, and then one for each range. */
  constructor(
    private readonly block: Block,
    private readonly sum: Sum,
    private readonly ranges: readonly Range[],
    private readonly efforts: readonly Effort[],
    snapshot?: Uint8Array,
  ) {
    this.state = snapshot ? decodeState(snapshot) : emptyState(sum);
  }

  get folded(): number {
    return this.state.folded;
  }

  get tasks(): number {
    return 1 + this.ranges.length + this.state.extensions.length;
  }

  task(index: number): Task {
    return index === 0 ? integralsTask(this.sum) : rangeTask(this.sum, this.rangeOf(index));
  }

  effort(index: number): Effort {
    return this.efforts.at(index) ?? NO_EFFORT;
  }

  fold(result: Result): void {
    if (this.folded === 0) this.state.integrals = result.values;
    else this.foldRange(this.rangeOf(this.folded), result);
    this.state.folded++;
    if (this.folded === this.tasks) this.extend();
  }

  snapshot(): Uint8Array {
    return encodeState(this.state);
  }

  outcomes(): Outcomes {
    const { method, mu, lmax, axis, members, columns } = this.sum;
    const omitted = firstOmitted(mu, lmax);
    const bases = members.map((index) => (axis[index] < 1 ? [] : basisAt(axis[index], omitted)));
    const outcomes = emptyOutcomes(this.block.points());
    outcomes.lmax.fill(lmax);
    outcomes.route.fill(ROUTES.indexOf('sum'));
    const point = new Float64Array(PARTS_AND_ERRORS);
    columns.forEach(({ eta }, column) => {
      const view = new ColumnView(this.sum, this.state, column);
      members.forEach((index, member) => {
        view.writeFinal(index, bases[member], point);
        const status = statusOf(method, eta, point);
        const omitsChannels = status !== 'threshold' && axis[index] >= omitted;
        const row = column * members.length + member;
        outcomes.values.set(point, row * PARTS_AND_ERRORS);
        outcomes.nMax[row] = lastStop(this.state.stops, column * axis.length + index);
        outcomes.status[row] = STATUSES.indexOf(omitsChannels ? 'open-channels-omitted' : status);
      });
    });
    return outcomes;
  }

  private rangeOf(index: number): Range {
    if (index <= this.ranges.length) return this.ranges[index - 1];
    const { column, nFrom } = this.state.extensions[index - 1 - this.ranges.length];
    return { nFrom, ends: [{ column, nTo: nFrom + STRIP }] };
  }

  private foldRange(range: Range, { values, terms }: Result): void {
    const task = rangeTask(this.sum, range);
    const parts = task.r.length * PARTS;
    const factors = task.r.length * FORM_FACTORS;
    let termsAt = 0;
    range.ends.forEach(({ column, nTo }, index) => {
      addTo(
        this.state.sums.subarray(column * parts),
        values.subarray(index * parts, (index + 1) * parts),
      );
      const rows = countTerms(task, task.columns[index]);
      if (rows === 0) return;
      const own = terms.subarray(termsAt, (termsAt += rows * factors));
      findStops(own, nTo - rows, this.boundsOf(column), this.stopsOf(column));
    });
  }

  private boundsOf(column: number): Float64Array {
    const view = new ColumnView(this.sum, this.state, column);
    const bounds = new Float64Array(this.sum.axis.length * FORM_FACTORS);
    const parts = new Float64Array(PARTS);
    for (let index = 0; index < this.sum.axis.length; index++) {
      view.writeTruncated(index, parts);
      for (let j = 0; j < FORM_FACTORS; j++) {
        const size = Math.sqrt(parts[2 * j] * parts[2 * j] + parts[2 * j + 1] * parts[2 * j + 1]);
        bounds[index * FORM_FACTORS + j] = largestNegligible(size);
      }
    }
    return bounds;
  }

  private stopsOf(column: number): Uint32Array {
    const length = this.sum.axis.length * FORM_FACTORS;
    return this.state.stops.subarray(column * length, (column + 1) * length);
  }

  /** Asks for more n wherever the test has not held yet. */
  private extend(): void {
    const { extensions } = this.state;
    this.sum.columns.forEach(({ nTo }, column) => {
      if (!this.stopsOf(column).includes(0)) return;
      const last = extensions.findLast((extension) => extension.column === column);
      extensions.push({ column, nFrom: last ? last.nFrom + STRIP : nTo });
    });
  }
}

function addTo(sums: Float64Array, values: Float64Array): void {
  for (let i = 0; i < values.length; i++) sums[i] += values[i];
}
