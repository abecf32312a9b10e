/**
 * What rounding does to a Landau sum. The constants are fitted, with room to spare, to the
 * differences from the oracle.
 */
import type { Levels } from '../../shared/work/task.js';

/** The terms of N2 grow as ℓ² until they oscillate, from ℓ = 1/η on. Then they cancel between n. */
function cancellation(levels: number, eta: number): number {
  return levels * Math.min(levels, 1 / eta);
}

/** The usual error of the tail of N_j at an anchor. */
export function anchorNoise(j: number, lmax: number, eta: number): number {
  return 1e-16 + (j === 2 ? 1e-17 * cancellation(lmax, eta) : 0);
}

/** A bound on the errors that no anchor shows, for an N_j of this size. */
export function roundingError(
  { mu, lmax, tail }: Levels,
  eta: number,
  r: number,
  j: number,
  size: number,
): number {
  const open = Math.abs(r) / mu;
  if (tail !== 'summed') {
    return (
      2e-12 * Math.max(1, size) +
      (j === 2 && tail === 'omitted' ? 6e-12 + 2e-15 * cancellation(open, eta) : 0)
    );
  }
  return 2e-13 * Math.max(1, size) + (j === 2 ? 1e-16 * open * Math.min(lmax, 1 / eta) : 0);
}
