/**
 * A real photon of energy ω at the angle θ to B, to first order in α. `par` is the mode with its
 * electric field in the plane of k and B, and `perp` is the other.
 */
import { sin } from '../numerics/elementary.js';
import { combine, imErrOf, type Estimate, type Susceptibilities } from './estimate.js';

/** First order misses n − 1 by a fraction of about |χ|, and counts as failed from here on. */
export const MAX_FIRST_ORDER_CHI = 0.05;

export interface Photon {
  readonly energy_GeV: number;
  /** From 0 to 180. */
  readonly angle_deg: number;
}

/** One polarization mode. What diverges on a threshold is Infinity. */
export interface Mode {
  /** n − 1. */
  readonly index: Estimate;
  /** In GeV. The intensity falls as exp(−κx). */
  readonly kappa: number;
  readonly kappaErr: number;
  readonly kappaSwing: number;
  /** Whether first order in α holds for it. */
  readonly isFirstOrder: boolean;
}

export interface Optics {
  readonly par: Mode;
  readonly perp: Mode;
  /** n∥ − n⊥. */
  readonly birefringence: Estimate;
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

/** `chi` is that at the photon's r = q, with α and all loops in it. */
export function opticsOf(photon: Photon, [chi0, chi1, chi2]: Susceptibilities): Optics {
  const sine = sineOfDegrees(photon.angle_deg);
  const modeOf = (sign: number, chi: Estimate): Mode => {
    const index = combine([(sign * sine * sine) / 2], [chi]);
    // Along the field n = 1 to all orders in χ.
    const isFirstOrder = sine === 0 || (isSmall(chi0) && isSmall(chi));
    return { index, ...attenuation(photon, index), isFirstOrder };
  };
  const [par, perp] = [modeOf(1, chi1), modeOf(-1, chi2)];
  return { par, perp, birefringence: combine([1, -1], [par.index, perp.index]) };
}

/** κ = 2ω·Im n. */
function attenuation(
  { energy_GeV }: Photon,
  index: Estimate,
): Omit<Mode, 'index' | 'isFirstOrder'> {
  return {
    // The vacuum cannot amplify: a negative Im n is the rounding of a difference.
    kappa: 2 * energy_GeV * Math.max(index.im, 0),
    kappaErr: 2 * energy_GeV * imErrOf(index),
    kappaSwing: 2 * energy_GeV * (index.swing ?? 0),
  };
}

function isSmall({ re, im }: Estimate): boolean {
  return re * re + im * im < MAX_FIRST_ORDER_CHI * MAX_FIRST_ORDER_CHI;
}
