/** A point's polarization as the doubles that results and run directories hold. */
import {
  combine,
  fromFactors,
  imErrOf,
  type Estimate,
  type FormFactors,
  type Polarization,
} from '../physics/estimate.js';
import { FORM_FACTORS, PARTS, PARTS_AND_ERRORS } from './task.js';

/** Where the details of χ1 and χ2 begin. Each has its re, im, err, imErr and swing. */
const CHI1 = 2 * FORM_FACTORS;
const CHI2 = CHI1 + 5;

/**
 * What some routes know beyond PARTS_AND_ERRORS: the imErr and the swing of each N, then χ1 and χ2.
 * They are all zero for a point that has none.
 */
export const DETAILS = CHI2 + 5;

/** A point's PARTS_AND_ERRORS followed by its DETAILS, as a task's result holds them. */
export const DETAILED_POINT = PARTS_AND_ERRORS + DETAILS;

export function packPolarization(
  { factors, chi }: Polarization,
  values: Float64Array,
  details: Float64Array,
): void {
  for (const [j, factor] of factors.entries()) {
    values.set([factor.re, factor.im], 2 * j);
    values[PARTS + j] = factor.err;
    details.set([imErrOf(factor), factor.swing ?? 0], 2 * j);
  }
  details.set(numbersOf(chi[1]), CHI1);
  details.set(numbersOf(chi[2]), CHI2);
}

export function unpackPolarization(values: Float64Array, details?: Float64Array): Polarization {
  const plain = (j: number): Estimate => ({
    re: values[2 * j],
    im: values[2 * j + 1],
    err: values[PARTS + j],
  });
  if (!details?.some((number) => number !== 0)) return fromFactors([plain(0), plain(1), plain(2)]);

  const detailed = (j: number): Estimate => ({
    ...plain(j),
    imErr: details[2 * j],
    swing: details[2 * j + 1],
  });
  const factors: FormFactors = [detailed(0), detailed(1), detailed(2)];
  const chi0 = combine([-1], factors);
  return { factors, chi: [chi0, estimateAt(details, CHI1), estimateAt(details, CHI2)] };
}

/** Writes DETAILED_POINT numbers as the point `index` of a task's result. */
export function packDetailedPoint(value: Polarization, result: Float64Array, index: number): void {
  const point = result.subarray(index * DETAILED_POINT, (index + 1) * DETAILED_POINT);
  packPolarization(value, point, point.subarray(PARTS_AND_ERRORS));
}

export function unpackDetailedPoint(result: Float64Array, index: number): Polarization {
  const point = result.subarray(index * DETAILED_POINT, (index + 1) * DETAILED_POINT);
  return unpackPolarization(point, point.subarray(PARTS_AND_ERRORS));
}

function numbersOf(value: Estimate): number[] {
  return [value.re, value.im, value.err, imErrOf(value), value.swing ?? 0];
}

function estimateAt(numbers: Float64Array, at: number): Estimate {
  const [re, im, err, imErr, swing] = numbers.subarray(at, at + 5);
  return { re, im, err, imErr, swing };
}
