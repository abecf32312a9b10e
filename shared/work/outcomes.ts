import { PARTS_AND_ERRORS } from './task.js';

/** Stands for the ℓmax and the n_max of a point that has no Landau sum. */
export const NO_SUM = -1;

/** Finished points, column by column. */
export interface Outcomes {
  /** The points' numbers in the scan. */
  readonly points: Uint32Array;
  /** PARTS_AND_ERRORS for each point, as N/α of a loop of weight 1. */
  readonly values: Float64Array;
  readonly lmax: Int32Array;
  readonly nMax: Int32Array;
  /** Positions in STATUSES. */
  readonly status: Uint8Array;
  /** Positions in ROUTES. */
  readonly route: Uint8Array;
}

export function emptyOutcomes(points: Uint32Array): Outcomes {
  const count = points.length;
  return {
    points,
    values: new Float64Array(count * PARTS_AND_ERRORS),
    lmax: new Int32Array(count).fill(NO_SUM),
    nMax: new Int32Array(count).fill(NO_SUM),
    status: new Uint8Array(count),
    route: new Uint8Array(count),
  };
}
