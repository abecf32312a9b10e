/**
 * The level (n, ℓ) is a pair with one particle in the Landau level ℓ and the other in ℓ + n. It
 * opens at r = (√(1 + 2ℓμ) + √(1 + 2(ℓ + n)μ))²/4. All of this needs μ > 0.
 */

export interface Threshold {
  readonly n: number;
  readonly l: number;
  readonly r: number;
}

/** A range of r that includes both ends. */
export interface Interval {
  readonly from: number;
  readonly to: number;
}

/** The square is multiplied out, so that n = 0 gives exactly 1 + 2ℓμ. */
export function thresholdOf(mu: number, n: number, l: number): number {
  const lower = 1 + 2 * l * mu;
  const upper = 1 + 2 * (l + n) * mu;
  return (lower + upper + 2 * Math.sqrt(lower * upper)) / 4;
}

/** Whether r is the level's threshold, as nearly as rounding lets a user type it. */
export function isOnThreshold(r: number, mu: number, n: number, l: number): boolean {
  return Math.abs(r - thresholdOf(mu, n, l)) <= 4 * Number.EPSILON * r;
}

/** No level with a larger ℓ is open at r. One is added against rounding. */
export function highestL(mu: number, r: number): number {
  return Math.floor((r - 1) / (2 * mu)) + 1;
}

/** Whether neighbouring n, which are at least μ/2 apart, still have different doubles near r. */
export function areResolved(mu: number, r: number): boolean {
  return mu > 64 * Number.EPSILON * r;
}

/** The area that the open levels cover in the plane of n and ℓ: their number, if they are many. */
export function estimateOpenLevels(mu: number, r: number): number {
  if (r <= 1) return 0;
  const t = (2 * (r - 1)) / (Math.sqrt(r) + 1);
  return (t * t * (12 + t * (8 + t))) / (48 * mu * mu);
}

/** Takes a time in proportion to `highestL`, however many there are. */
export function countThresholds(mu: number, { from, to }: Interval): number {
  let count = 0;
  for (let l = highestL(mu, to); l >= 0; l--) {
    count += firstClosed(mu, l, to) - firstNotBelow(mu, l, from);
  }
  return count;
}

/** In the order of ℓ, and then of n. */
export function* listThresholds(mu: number, { from, to }: Interval): Generator<Threshold> {
  const highest = highestL(mu, to);
  for (let l = 0; l <= highest; l++) {
    const end = firstClosed(mu, l, to);
    for (let n = firstNotBelow(mu, l, from); n < end; n++) yield { n, l, r: thresholdOf(mu, n, l) };
  }
}

/** The least n whose threshold lies above r. */
function firstClosed(mu: number, l: number, r: number): number {
  const n = firstNotBelow(mu, l, r);
  return thresholdOf(mu, n, l) === r ? n + 1 : n;
}

/** The least n whose threshold is r or more: the formula inverted, and its rounding walked off. */
function firstNotBelow(mu: number, l: number, r: number): number {
  const lower = 1 + 2 * l * mu;
  if (r <= lower) return 0;
  let n = Math.ceil((2 * (r - Math.sqrt(r * lower))) / mu);
  while (n > 0 && thresholdOf(mu, n - 1, l) >= r) n--;
  while (thresholdOf(mu, n, l) < r) n++;
  return n;
}
