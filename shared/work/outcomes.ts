import type { Polarization } from '../physics/estimate.js';
import { DETAILS, packPolarization, unpackPolarization } from './polarization.js';
import { ROUTES, type Route } from './routes.js';
import { STATUSES, type Status } from './statuses.js';
import { PARTS_AND_ERRORS } from './task.js';

/** Stands for the ℓmax and the n_max of a point that has no Landau sum. */
const NO_SUM = -1;

/** Finished points, column by column. */
export interface Outcomes {
  /** The points' numbers in the scan. */
  readonly points: Uint32Array;
  /** PARTS_AND_ERRORS for each point, as N/α of a loop of weight 1. */
  readonly values: Float64Array;
  /** DETAILS for each point. It is absent until some point has them. */
  details?: Float64Array;
  readonly lmax: Int32Array;
  readonly nMax: Int32Array;
  /** Positions in STATUSES. */
  readonly status: Uint8Array;
  /** Positions in ROUTES. */
  readonly route: Uint8Array;
}

/** One finished point, divided by α, for a loop of weight 1. */
export interface Outcome extends Polarization {
  /** Both are null for a point with no Landau sum. */
  readonly lmax: number | null;
  readonly nMax: number | null;
  readonly status: Status;
  readonly route: Route;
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

export function readPoint(outcomes: Outcomes, index: number): Outcome {
  const { lmax, nMax, details } = outcomes;
  const { factors, chi } = unpackPolarization(
    valuesAt(outcomes, index),
    details && detailsAt(outcomes, index),
  );
  return {
    factors,
    chi,
    lmax: lmax[index] === NO_SUM ? null : lmax[index],
    nMax: nMax[index] === NO_SUM ? null : nMax[index],
    status: STATUSES[outcomes.status[index]],
    route: ROUTES[outcomes.route[index]],
  };
}

/** Sets a point's values and details. */
export function writePolarization(outcomes: Outcomes, index: number, value: Polarization): void {
  packPolarization(value, valuesAt(outcomes, index), detailsAt(outcomes, index));
}

/** Copies all of a point but its number. */
export function copyPoint(source: Outcomes, from: number, target: Outcomes, to: number): void {
  for (let part = 0; part < PARTS_AND_ERRORS; part++) {
    target.values[to * PARTS_AND_ERRORS + part] = source.values[from * PARTS_AND_ERRORS + part];
  }
  if (source.details) detailsAt(target, to).set(detailsAt(source, from));
  else if (target.details) detailsAt(target, to).fill(0);
  target.lmax[to] = source.lmax[from];
  target.nMax[to] = source.nMax[from];
  target.status[to] = source.status[from];
  target.route[to] = source.route[from];
}

function valuesAt({ values }: Outcomes, index: number): Float64Array {
  return values.subarray(index * PARTS_AND_ERRORS, (index + 1) * PARTS_AND_ERRORS);
}

function detailsAt(outcomes: Outcomes, index: number): Float64Array {
  outcomes.details ??= new Float64Array(outcomes.points.length * DETAILS);
  return outcomes.details.subarray(index * DETAILS, (index + 1) * DETAILS);
}
