/**
 * A real photon of energy ω at the angle θ to B, to first order in α. `par` is the mode with its
 * electric field in the plane of k and B, and `perp` is the other.
 */
import { sin } from '../numerics/elementary.js';
import type { Status } from '../scan/row.js';
import type { Vacuum } from '../scan/vacuum.js';
import { HBAR_C } from '../units/constants.js';
import {
  combine,
  imErrOf,
  toColumns,
  type Columns,
  type Estimate,
  type Susceptibilities,
} from './estimate.js';

/** First order misses n − 1 by a fraction of about |χ|, and counts as failed from here on. */
export const LARGEST_SMALL_CHI = 0.05;

export type OpticsStatus = Status | 'first-order-fails';

export interface Photon {
  readonly energy_GeV: number;
  /** From 0 to 180. */
  readonly angle_deg: number;
}

/**
 * One photon's result, under the names of the CSV columns. The indices are given as n − 1, which is
 * 10⁻²³ in a laboratory. What diverges on a threshold is Infinity.
 */
export interface OpticsRow
  extends Photon, Columns<'chi0' | 'chi1' | 'chi2' | 'n_par_minus_1' | 'n_perp_minus_1'> {
  /** Re(n∥ − n⊥). */
  birefringence: number;
  birefringence_err: number;
  /** The intensity falls as exp(−κx). */
  kappa_par_GeV: number;
  kappa_par_err_GeV: number;
  kappa_perp_GeV: number;
  kappa_perp_err_GeV: number;
  /** 1/κ in metres: Infinity where the mode makes no pairs. */
  length_par_m: number;
  length_perp_m: number;
  /** Whether first order in α holds for the mode. */
  first_order_par: boolean;
  first_order_perp: boolean;
  status: OpticsStatus;
}

export interface OpticsResult extends Vacuum {
  /** One for each angle and energy, with the energy running fastest. */
  readonly rows: readonly OpticsRow[];
  /** Each caveat that some row has, as a sentence. */
  readonly notes: readonly string[];
}

/** Exactly 0 along the field in either direction, and exactly 1 across it. */
export function sineOfDegrees(angle: number): number {
  return sin(Math.min(angle, 180 - angle) * (Math.PI / 180));
}

/** ω² sin²θ/4m², which is both r and q. Taking r from ω² − k_z² would leave the light cone. */
export function onShellMomentum({ energy_GeV, angle_deg }: Photon, mass: number): number {
  const scaled = (energy_GeV * sineOfDegrees(angle_deg)) / (2 * mass);
  return scaled * scaled;
}

/** `chi` is that at the photon's r = q, with α and all loops in it, and `status` goes with it. */
export function opticsOf(photon: Photon, chi: Susceptibilities, status: Status): OpticsRow {
  const [chi0, chi1, chi2] = chi;
  const sine = sineOfDegrees(photon.angle_deg);
  const half = (sine * sine) / 2;
  const par = combine([half], [chi1]);
  const perp = combine([-half], [chi2]);
  const birefringence = combine([1, -1], [par, perp]);
  const kappaPar = attenuation(photon, par);
  const kappaPerp = attenuation(photon, perp);

  // Along the field n = 1 to all orders in χ.
  const holdsPar = sine === 0 || (isSmall(chi0) && isSmall(chi1));
  const holdsPerp = sine === 0 || (isSmall(chi0) && isSmall(chi2));
  return {
    energy_GeV: photon.energy_GeV,
    angle_deg: photon.angle_deg,
    ...toColumns('chi0', chi0),
    ...toColumns('chi1', chi1),
    ...toColumns('chi2', chi2),
    ...toColumns('n_par_minus_1', par),
    ...toColumns('n_perp_minus_1', perp),
    birefringence: birefringence.re,
    birefringence_err: birefringence.err,
    kappa_par_GeV: kappaPar.value,
    kappa_par_err_GeV: kappaPar.err,
    kappa_perp_GeV: kappaPerp.value,
    kappa_perp_err_GeV: kappaPerp.err,
    length_par_m: HBAR_C / kappaPar.value,
    length_perp_m: HBAR_C / kappaPerp.value,
    first_order_par: holdsPar,
    first_order_perp: holdsPerp,
    status: status === 'ok' && !(holdsPar && holdsPerp) ? 'first-order-fails' : status,
  };
}

/** κ = 2ω·Im n. With every channel closed it is zero, and has no error. */
function attenuation({ energy_GeV }: Photon, index: Estimate): { value: number; err: number } {
  if (index.im === 0) return { value: 0, err: 0 };
  // The vacuum cannot amplify: a negative Im n is the rounding of a difference.
  return { value: 2 * energy_GeV * Math.max(index.im, 0), err: 2 * energy_GeV * imErrOf(index) };
}

function isSmall({ re, im }: Estimate): boolean {
  return re * re + im * im < LARGEST_SMALL_CHI * LARGEST_SMALL_CHI;
}
