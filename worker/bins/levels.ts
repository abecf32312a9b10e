/** ∫κ dω level by level, for a range with few thresholds. */
import { gaussRule } from '../../shared/numerics/gauss.js';
import { etaOf } from '../../shared/physics/reach.js';
import type { Span } from '../../shared/work/bin-parts.js';
import { thresholdOf } from '../../shared/physics/level.js';
import { LevelIntegral, firstAbove, type Quadrature } from './level-integral.js';
import { addShare, emptyShare, type Share } from './share.js';

const QUADRATURE: Quadrature = { rule: gaussRule(8), panel: 2.5, tolerance: 1e-10 };
/** What the quadrature leaves, with room to spare. */
const RELATIVE_ERROR = 1e-6;

/** A level whose weight has fallen by exp(−FADED) since its threshold is left out. */
const FADED = 20;
/** A longer range, in units of μ, is cut up, so that no level is followed far beyond its reach. */
const MAX_WIDTH = 16;

export function levelShare(mu: number, { from, to }: Span): Share {
  const integral = new LevelIntegral(mu, QUADRATURE);
  const total = emptyShare();
  for (let top = to; top > from; top -= MAX_WIDTH * mu) {
    const bottom = Math.max(from, top - MAX_WIDTH * mu);
    const firstN = (l: number): number => firstUnfaded(mu, l, bottom);
    addShare(total, integral.over({ cuts: [top, bottom], firstN }));
  }
  total.parErr += RELATIVE_ERROR * total.par;
  total.perpErr += RELATIVE_ERROR * total.perp;
  return total;
}

function firstUnfaded(mu: number, l: number, r: number): number {
  let n = firstAbove(mu, l, r);
  while (n > 0 && fading(mu, n - 1, l, r) < FADED) n--;
  return n;
}

/** The WKB exponent by which a weight falls from its threshold to r. The trapezoid rule understates it. */
function fading(mu: number, n: number, l: number, r: number): number {
  const rate = (eta: number): number => {
    const d = eta - n - 2 * l - 1;
    return d > 0 ? Math.sqrt(Math.max(0, d * d - 4 * (l + 0.5) * (l + n + 0.5))) / eta : 0;
  };
  const [start, end] = [etaOf(mu, thresholdOf(mu, n, l)), etaOf(mu, r)];
  return ((rate(start) + rate(end)) / 2) * (end - start);
}
