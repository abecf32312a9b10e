/** What an observable asks of the plan: points in μ, r and q, with no particle and no unit. */

export const METHODS = [
  'converged',
  'truncated',
  'integral',
  'digamma',
  'averaged',
  'auto',
] as const;

/**
 * Real photons for which no method is named have `default`, or with --force `forced`. Those are
 * `auto` with a far higher bound.
 */
export type Method = (typeof METHODS)[number] | 'default' | 'forced';

export function describeMethod(method: Method): string {
  return method === 'default' || method === 'forced' ? 'converged, or auto if costly' : method;
}

export function canAverage(method: Method): boolean {
  return method === 'averaged' || method === 'auto' || method === 'default' || method === 'forced';
}

/** The paper's ℓmax, which `truncated` takes when none is given. */
export const DEFAULT_LMAX = 1000;

export interface Point {
  readonly mu: number;
  readonly r: number;
  readonly q: number;
  readonly lmax?: number;
  /** Makes it a bin. See `PointList`. */
  readonly rTo?: number;
}

/** Every pair of an r and a q, at one μ and one ℓmax. Its points go by q, with r running fastest. */
export interface PointGrid {
  readonly mu: number;
  /** The cut of `truncated`, which needs one, or a floor for the cut that `converged` picks. */
  readonly lmax?: number;
  readonly r: readonly number[];
  readonly q: readonly number[];
  /** For bins: where the one that begins at each r ends. */
  readonly rTo?: readonly number[];
}

/** In a list's `lmax`: the point has none. */
export const NO_LMAX = -1;

/** In a list's `rTo`: the point is no bin. */
export const NO_BIN = -1;

/** Points in any order, column by column. A point may occur more than once. */
export interface PointList {
  readonly mu: Float64Array;
  readonly r: Float64Array;
  readonly q: Float64Array;
  readonly lmax: Int32Array;
  /**
   * A bin stands for the real photons at 90° from r to `rTo`, and has q = 0. Its outcome holds the
   * means over ω of κ∥/αm and κ⊥/αm, in the places of Im N1 and Im N2.
   */
  readonly rTo: Float64Array;
}

/** How a refusal speaks of a point, in the terms in which the user gave it. */
export interface Wording {
  /** `mu = 1, r = 2, q = 3`, or `field = 1e12 G, energy = 1 GeV`. */
  readonly place: string;
  /** The key that sets μ: `mu` or `field`. */
  readonly strength: string;
  /** The keys that set r and q: `r`, `kpar2` or `energy`, and so on. */
  readonly parallel: string;
  readonly perpendicular: string;
}

/** Points are numbered grid by grid, and then along the list. Run directories store these numbers. */
export interface Points {
  readonly method: Method;
  readonly grids: readonly PointGrid[];
  readonly list?: PointList;
  /** Without it a refusal speaks of mu, r and q. */
  readonly wordingOf?: (point: number) => Wording;
}

export function emptyList(count: number): PointList {
  return {
    mu: new Float64Array(count),
    r: new Float64Array(count),
    q: new Float64Array(count),
    lmax: new Int32Array(count).fill(NO_LMAX),
    rTo: new Float64Array(count).fill(NO_BIN),
  };
}

export function countPoints({ grids, list }: Points): number {
  return grids.reduce((count, { r, q }) => count + r.length * q.length, list?.mu.length ?? 0);
}
