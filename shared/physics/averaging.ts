/** Where the smooth part stands for the exact value, and how far that swings around it. */
import { lostInSum } from '../numerics/compensated-sum.js';
import { cbrt } from '../numerics/elementary.js';

/** From this (r − 1)/μ on, the smooth part is defined to the last digit. */
export const MIN_AVERAGED_LEVELS = 40;

/** From this q/μ on, all that the lowest thresholds add is too small for a double. */
const FAINT_THRESHOLDS = 500;

/** 1 − (r − q), with the last bits of r − q. The smooth part exists where it is positive. */
export function gapOf(r: number, q: number): number {
  return 1 - (r - q) - lostInSum(r, -q);
}

/** Whether r lies among the lowest thresholds, within `levels` times μ of the first. */
export function hasFewThresholds(mu: number, r: number, q: number, levels: number): boolean {
  return r >= 1 && r - 1 < levels * mu && q < FAINT_THRESHOLDS * mu;
}

/**
 * The median distance of the exact value from the smooth part, as a share of the imaginary part. It
 * is fitted to exact sums. That part falls as exp(−`suppression`), and fewer levels then carry it.
 */
export function swingShare(mu: number, r: number, suppression: number): number {
  if (r <= 1) return 0;
  const spacing = cbrt(mu / (r - 1));
  return Math.min(1, 1.1 * spacing * spacing * Math.sqrt(1 + suppression / 2.5));
}
