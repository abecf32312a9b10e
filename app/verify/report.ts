/** What `landau verify` finds. Form factors are N/α, and ΔN is the truncated sum minus the exact value. */

export interface Report {
  /** Whether all of the paper's Table 1 was computed. */
  readonly full: boolean;
  readonly passed: boolean;
  readonly checks: readonly Check[];
  readonly fits: readonly Fit[];
  readonly curves: Curves;
}

export interface Check {
  readonly group: 'A' | 'B' | 'n_max' | 'zero-field' | 'Table 2' | 'outside';
  /** What was measured. */
  readonly name: string;
  readonly measured: number;
  /** The check passes if least ≤ measured ≤ most. */
  readonly least: number;
  readonly most: number;
  readonly passed: boolean;
}

export const COEFFICIENTS = ['c0', 'd0', 'e0', 'c1', 'd1', 'e1', 'c2', 'd2'] as const;
export type Coefficient = (typeof COEFFICIENTS)[number];

/** One entry of the paper's Table 2. */
export interface Fit {
  readonly case: string;
  readonly coefficient: Coefficient;
  readonly fitted: number;
  /** Null where the paper gives none. */
  readonly paper: number | null;
}

export interface Curves {
  /** The sum against the integral at r < 1, for each case and ℓmax at a few q. */
  readonly checkA: readonly DiscrepancyCurve[];
  /** The sum against the digamma form at q = 0 and r > 1, for each case and ℓmax. */
  readonly checkB: readonly DiscrepancyCurve[];
  readonly nMax: readonly NMaxCurve[];
  readonly zeroField: readonly ZeroFieldCurve[];
}

/** Re ΔN_j at each r. */
export interface DiscrepancyCurve {
  readonly case: string;
  readonly lmax: number;
  readonly q: number;
  readonly r: readonly number[];
  readonly N0: readonly number[];
  readonly N1: readonly number[];
  readonly N2: readonly number[];
}

/** The largest n_max over r, at each q. */
export interface NMaxCurve {
  readonly case: string;
  readonly lmax: number;
  readonly q: readonly number[];
  readonly nMax: readonly number[];
}

/** The median over some r of the largest |N_j − Π(r − q)|, at each μ. */
export interface ZeroFieldCurve {
  readonly name: string;
  /** The distance should fall as μ to this power. */
  readonly power: number;
  readonly mu: readonly number[];
  readonly distance: readonly number[];
}

/** A measure that is NaN fails. */
export function judge(
  group: Check['group'],
  name: string,
  measured: number,
  [least, most]: readonly [number, number],
): Check {
  return { group, name, measured, least, most, passed: measured >= least && measured <= most };
}
