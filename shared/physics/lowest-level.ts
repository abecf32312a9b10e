/**
 * The level (0, 0), which only N1 has. In strong fields it is far larger than all the rest, so the
 * sums and their integrals leave it out, and it is added last.
 */
import { atan, exp, log1p } from '../numerics/elementary.js';

/** The series converges as r^k. The closed forms cancel as 1/r. */
function isSmallR(r: number): boolean {
  return Math.abs(r) < 0.3;
}

/** N1/α = −(μ·e^(−η)/4π)·∫ dv (1 − v²)/(1 − r(1 − v²) − i0). It diverges at r = 1. */
export function lowestLevel(mu: number, eta: number, r: number): { re: number; im: number } {
  if (r === 1) return { re: Infinity, im: Infinity };
  const scale = (-mu * exp(-eta)) / (4 * Math.PI);
  if (isSmallR(r)) return { re: scale * series(r), im: 0 };
  const root = Math.sqrt(Math.abs(r * (r - 1)));
  if (r < 0) return { re: (scale * (log1p(2 * (root - r)) / root - 2)) / r, im: 0 };
  if (r < 1) return { re: (scale * ((2 * atan(r / root)) / root - 2)) / r, im: 0 };
  const re = (-log1p(2 * (r - 1 + root)) / root - 2) / r;
  return { re: scale * re, im: (scale * Math.PI) / (root * r) };
}

function series(r: number): number {
  let sum = 0;
  for (let k = 32; k >= 1; k--) sum = ((2 * k) / (2 * k + 1)) * (1 + r * sum);
  return 2 * sum;
}
