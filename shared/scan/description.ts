import type { Value } from '../units/number.js';
import type { ParticleDescription } from '../units/particle.js';
import type { Method } from './scan.js';

/** `count` evenly spaced values. */
export interface RangeDescription {
  readonly from: Value;
  readonly to: Value;
  readonly count: Value;
  readonly scale?: 'linear' | 'log';
  /** An end that bounds the range but is not one of its `count` values. */
  readonly omit?: 'from' | 'to' | 'both';
}

export type AxisDescription =
  Value | RangeDescription | readonly (Value | RangeDescription)[] | Float64Array;

/** One of mu and field, one of r and kpar2, and one of q, kperp and kperp2. */
export interface CaseDescription extends ParticleDescription {
  readonly name?: string;
  /** μ = |Q|eB/m². */
  readonly mu?: AxisDescription;
  /** eB, with units: `10 mpi2`, `1e15 G`. */
  readonly field?: AxisDescription;
  /** r = k∥²/4m². */
  readonly r?: AxisDescription;
  /** k∥², with units: `0.5 GeV2`. */
  readonly kpar2?: AxisDescription;
  /** q = k⊥²/4m². */
  readonly q?: AxisDescription;
  /** k⊥, with units: `300 MeV`. */
  readonly kperp?: AxisDescription;
  /** k⊥², with units. */
  readonly kperp2?: AxisDescription;
  readonly lmax?: AxisDescription;
}

/** What a scan file holds. The top level is the only case, or else the defaults of `cases`. */
export interface ScanDescription extends CaseDescription {
  readonly method?: Method;
  readonly alpha?: Value;
  readonly cases?: readonly CaseDescription[];
}

/** These win over the description, and `lmax` over that of every case. */
export interface ScanOverrides {
  /** The names of the cases to keep. None means all. */
  readonly cases?: readonly string[];
  readonly method?: Method;
  readonly lmax?: number;
  readonly alpha?: number;
}
