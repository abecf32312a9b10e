/**
 * The share of an edge: ∫ up to it of the part of κ that oscillates with the thresholds. That part has
 * periods of at most about 2μ in r, so a filter finds it among the levels near the edge.
 */
import { exp, sin } from '../../shared/numerics/elementary.js';
import { gaussRule } from '../../shared/numerics/gauss.js';
import { REACH, type Filter } from '../../shared/work/bin-parts.js';
import { LevelIntegral, firstAbove, type Quadrature } from './level-integral.js';
import type { Share } from './share.js';

/** The filters' cut τ, as a frequency in r/μ. */
const CUT = 1.6;
const STEPS = 512;

interface Design extends Quadrature {
  /** w, the width in frequency over which the filter closes. */
  readonly width: number;
}

const DESIGNS: Record<Filter, Design> = {
  coarse: { width: 0.75, rule: gaussRule(5), panel: REACH.coarse, tolerance: 1e-3 },
  medium: { width: 0.62, rule: gaussRule(9), panel: REACH.medium, tolerance: 1e-4 },
  fine: { width: 0.5, rule: gaussRule(6), panel: REACH.fine / 3, tolerance: 1e-5 },
};

const tables: Partial<Record<Filter, Float64Array>> = {};

export function edgeShare(mu: number, edge: number, filter: Filter): Share {
  const tails = (tables[filter] ??= tabulateTails(filter));
  const [low, high] = [edge - REACH[filter] * mu, edge + REACH[filter] * mu];
  const scale = STEPS / mu;
  const window = (r: number): number => {
    const place = Math.abs(edge - r) * scale;
    const index = Math.floor(place);
    const tail = tails[index] + (place - index) * (tails[index + 1] - tails[index]);
    return r < edge ? tail : -tail;
  };
  const firstN = (l: number): number => firstAbove(mu, l, low);
  return new LevelIntegral(mu, DESIGNS[filter]).over({ cuts: [high, edge, low], window, firstN });
}

/** The integral from Δ on of the low-pass kernel sin(τu)/(πu)·exp(−w²u²/4), at STEPS values of Δ to 1. */
function tabulateTails(filter: Filter): Float64Array {
  const { width } = DESIGNS[filter];
  const tails = new Float64Array(REACH[filter] * STEPS + 2);
  for (let index = REACH[filter] * STEPS - 1; index >= 0; index--) {
    const u = (index + 0.5) / STEPS;
    const kernel = (sin(CUT * u) / (Math.PI * u)) * exp((-width * width * u * u) / 4);
    tails[index] = tails[index + 1] + kernel / STEPS;
  }
  return tails;
}
