/**
 * What rounding does to a Landau sum. The constants are fitted, with room to spare, to the
 * differences from the oracle.
 */

/** The terms of N2 grow as ℓ² until they oscillate, from ℓ = 1/η on. Then they cancel between n. */
export function cancellation(levels: number, eta: number): number {
  return levels * Math.min(levels, 1 / eta);
}

/** The usual error of the tail of N_j at an anchor. */
export function anchorNoise(j: number, lmax: number, eta: number): number {
  return 1e-16 + (j === 2 ? 1e-17 * cancellation(lmax, eta) : 0);
}

/** A bound on the errors that no anchor shows: those of the levels near and below r. */
export function unseenError(j: number, size: number, openLevels: number, eta: number): number {
  return 2e-12 * Math.max(1, size) + (j === 2 ? 6e-12 + 2e-15 * cancellation(openLevels, eta) : 0);
}
