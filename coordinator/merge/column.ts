/** One q of a Landau sum: from its sums and integrals to its form factors and their errors. */
import { lowestLevel } from '../../shared/physics/lowest-level.js';
import { FORM_FACTORS, PARTS, PARTS_AND_ERRORS } from '../../shared/work/task.js';
import type { Sum } from './sum.js';
import { anchorNoise, unseenError } from './rounding.js';
import type { SumState } from './sum-state.js';
import { evaluateTail, fitTail, type Tail, type TailFit } from './tail.js';

/** A truncated sum may have r close to T, where the fit's own estimate of its error is less sure. */
const FAR_MARGIN = 8;

const UNMEASURED: Tail = { value: 0, error: Infinity };

/** Indices are positions in `sum.axis`. */
export class ColumnView {
  private readonly sums: Float64Array;
  private readonly integrals: Float64Array;
  private readonly eta: number;
  private readonly fits: (TailFit | undefined)[] = [];

  constructor(
    private readonly sum: Sum,
    state: SumState,
    column: number,
  ) {
    this.sums = slice(state.sums, column, sum.axis.length * PARTS);
    this.integrals = slice(state.integrals, column, (sum.belowThreshold + 1) * PARTS_AND_ERRORS);
    this.eta = sum.columns[column].eta;
  }

  /** The paper's N_j/α so far: the sum, the integral at r = 0 and the lowest level. */
  writeTruncated(index: number, parts: Float64Array): void {
    for (let k = 0; k < PARTS; k++) parts[k] = this.sums[index * PARTS + k] + this.integrals[k];
    const { re, im } = lowestLevel(this.sum.mu, this.eta, this.sum.axis[index]);
    parts[2] += re;
    parts[3] += im;
  }

  /** Writes the parts and the errors. `basis` is the tail's at this r. */
  writeFinal(index: number, basis: readonly number[], point: Float64Array): void {
    const { method, mu, axis } = this.sum;
    this.writeTruncated(index, point);
    for (let j = 0; j < FORM_FACTORS; j++) {
      const tail = this.tail(index, j, basis);
      if (method === 'converged') point[2 * j] += tail.value;
      const size = Math.abs(point[2 * j]) + Math.abs(point[2 * j + 1]);
      const unseen =
        this.integrals[PARTS + j] + unseenError(j, size, Math.abs(axis[index]) / mu, this.eta);
      const cut =
        method === 'converged' ? tail.error : Math.abs(tail.value) + FAR_MARGIN * tail.error;
      point[PARTS + j] = cut + unseen;
    }
  }

  private tail(index: number, j: number, basis: readonly number[]): Tail {
    if (index < this.sum.belowThreshold) {
      const error = this.integrals[(index + 1) * PARTS_AND_ERRORS + PARTS + j];
      return { value: this.measuredTail(index, j), error };
    }
    if (basis.length === 0) return UNMEASURED;
    return evaluateTail((this.fits[j] ??= this.fit(j)), basis);
  }

  private fit(j: number): TailFit {
    const measured = this.sum.anchors.map((index) => this.measuredTail(index, j));
    return fitTail(measured, anchorNoise(j, this.sum.lmax, this.eta));
  }

  private measuredTail(index: number, j: number): number {
    const subtracted =
      this.integrals[(index + 1) * PARTS_AND_ERRORS + 2 * j] - this.integrals[2 * j];
    return subtracted - this.sums[index * PARTS + 2 * j];
  }
}

function slice(array: Float64Array, index: number, length: number): Float64Array {
  return array.subarray(index * length, (index + 1) * length);
}
