/**
 * The arguments of Ψ in Appendix B are parabolas in v with the curvature r/2μ:
 *
 *   z = (1 − r(1 − v²))/2μ for the levels n = 0,   u = z + (1 − v)/2 for n = 1.
 *
 * Poles come close to the path only at its ends and at the vertex of a parabola, where two of them
 * meet on a threshold. So each leg of the path is measured from such a point, its anchor.
 */
import { powerOfTwo } from '../../../shared/numerics/elementary.js';

/** At v + d the parabola is whole + rest + slope·d + (r/2μ)d². */
export interface Anchor {
  readonly v: number;
  readonly oneMinusV: number;
  /** The nearest pole of Ψ, which is −ℓ at a vertex. */
  readonly whole: number;
  readonly rest: number;
  readonly slope: number;
}

export function zAtEnd(mu: number, r: number): Anchor {
  return { v: 1, oneMinusV: 0, whole: 0, rest: 1 / (2 * mu), slope: r / mu };
}

export function uAtEnd(mu: number, r: number, v: 1 | -1): Anchor {
  const rest = 1 / (2 * mu) + (1 - v) / 2;
  return { v, oneMinusV: 1 - v, whole: 0, rest, slope: (2 * r * v - mu) / (2 * mu) };
}

export function zAtVertex(mu: number, r: number): Anchor {
  const vertex = { v: 0, oneMinusV: 1, slope: 0 };
  if (r < 1) return { ...vertex, whole: 0, rest: (1 - r) / (2 * mu) };
  return { ...vertex, ...splitAtPole(exactly(1) - exactly(r), 2n * exactly(mu)) };
}

/** For r ≥ 1. There v = μ/2r and u = (4r(1 − r + μ) − μ²)/8rμ. */
export function uAtVertex(mu: number, r: number): Anchor {
  const [exactMu, exactR] = [exactly(mu), exactly(r)];
  const numerator = 4n * exactR * (exactly(1) - exactR + exactMu) - exactMu * exactMu;
  return {
    v: mu / (2 * r),
    oneMinusV: (2 * r - mu) / (2 * r),
    slope: 0,
    ...splitAtPole(numerator, 8n * exactR * exactMu),
  };
}

/** In units of 2⁻²⁰⁰, of which every double above 10⁻⁴⁴ is a whole number. */
function exactly(x: number): bigint {
  return BigInt(x * powerOfTwo(200));
}

/** In whole numbers, since a rounded quotient would lose the distance to a threshold. */
function splitAtPole(numerator: bigint, denominator: bigint): { whole: number; rest: number } {
  const level = numerator < 0n ? (denominator - 2n * numerator) / (2n * denominator) : 0n;
  return {
    whole: Number(-level),
    rest: Number(numerator + level * denominator) / Number(denominator),
  };
}
