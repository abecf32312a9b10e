/**
 * The parts from which the mean of κ over a bin is made, which set both its value and its cost. A bin
 * is a range of r = ω²/4m² at 90°. docs/opacity.md has the method.
 */
import { cbrt, exp, expm1 } from '../numerics/elementary.js';

/** The relative error that a mean keeps. */
export const BIN_TOLERANCE = 1e-4;
/** A mean of κ/αm below this is not resolved. */
export const SMALLEST_MEAN = 1e-270;

/** A bin narrower than this many μ is cheaper level by level than by its edges. */
const NARROW = 8;
/** Past this r/μ the levels near one edge would take more than some seconds. */
const MAX_RESOLVED = 2e5;
/** Where κ has fallen by exp(−UNDERFLOW), it is taken as zero. */
const UNDERFLOW = 690;
/** The relative error that each edge may add. */
const EDGE_TOLERANCE = 0.45 * BIN_TOLERANCE;

/** The true κ rises faster than exp(−suppression), by at most this factor in the exponent. */
const STEEPER = 1.4;

export interface Span {
  readonly from: number;
  readonly to: number;
}

/** How finely the share of an edge is computed. */
export type Filter = 'coarse' | 'medium' | 'fine';

/** The share comes from the levels within this many μ of the edge. */
export const REACH: Readonly<Record<Filter, number>> = { coarse: 6.5, medium: 9, fine: 13 };

export interface Edge {
  readonly r: number;
  /** Without one the share is left out. */
  readonly filter?: Filter;
}

export interface BinParts {
  /** What is integrated level by level. */
  readonly levels?: Span;
  /** What is integrated as the smooth part. */
  readonly smooth?: Span;
  /** The ends of `smooth`, in rising order. */
  readonly edges: readonly Edge[];
}

/**
 * The r from which the smooth part is used. Below it the thresholds are too few, or a weak field's κ
 * rises so fast that no filter tells the rise from the spikes.
 */
export function smoothFrom(mu: number): number {
  return Math.max(2.5, 1 + 50 * mu);
}

/** In ω/m. */
export function widthOf({ from, to }: Span): number {
  return (2 * (to - from)) / (Math.sqrt(to) + Math.sqrt(from));
}

/** κ falls at least as exp(−suppression). It is 8/3χ. */
export function suppression(mu: number, r: number): number {
  return 4 / (3 * mu * Math.sqrt(r));
}

/**
 * A bound on what an edge leaves wrong, in units of ∫κ dω over one μ of r there. The constants are
 * about twice the largest that exact sums have shown. A filter lets through some of the slope of κ.
 */
export function edgeError(mu: number, { r, filter }: Edge): number {
  const spacing = mu / (r - 1);
  const share = 0.45 * Math.sqrt(spacing * (1 + suppression(mu, r) / 5));
  const slope = spacing + (mu * suppression(mu, r)) / (2 * r);
  if (filter === 'fine') return 3e-5 + 1e-4 * share + 2.5e-3 * spacing + 5e-4 * slope;
  if (filter === 'medium') return 6e-4 + 2e-3 * share + 0.015 * slope;
  return filter === 'coarse' ? 2e-3 + 0.02 * share + 0.1 * slope : share;
}

/** The true exponent is up to one and a half times `suppression`. */
export function mayUnderflow(mu: number, { from }: Span): boolean {
  return 2 * suppression(mu, Math.max(from, 1)) > UNDERFLOW;
}

export function partsOfBin(mu: number, bin: Span): BinParts {
  const faint = suppression(mu, 1) / UNDERFLOW;
  const from = Math.max(bin.from, 1, faint * faint);
  const { to } = bin;
  if (!(from < to)) return { edges: [] };
  const start = smoothFrom(mu);
  const rest = { from: Math.max(from, start), to };
  if (to - rest.from < NARROW * mu && to <= MAX_RESOLVED * mu)
    return { levels: { from, to }, edges: [] };
  return {
    levels: from < start ? { from, to: start } : undefined,
    smooth: rest,
    edges: [rest.from, to].map((r) => cheapestEdge(mu, r, rest)),
  };
}

function cheapestEdge(mu: number, r: number, span: Span): Edge {
  if (r > MAX_RESOLVED * mu) return { r };
  const allowed = EDGE_TOLERANCE * leastIntegral(mu, r, span);
  const edges: Edge[] = [{ r }, { r, filter: 'coarse' }, { r, filter: 'medium' }];
  return edges.find((edge) => edgeError(mu, edge) <= allowed) ?? { r, filter: 'fine' };
}

/**
 * About the least that ∫κ dω over a span can be, in the units of `edgeError` at one of its ends. κ
 * rises as exp(−suppression) in a weak field, and falls as r^(−1/6) in a strong one.
 */
function leastIntegral(mu: number, end: number, { from, to }: Span): number {
  const rise = suppression(mu, from) - suppression(mu, to);
  const filled = rise > 0 ? -expm1(-STEEPER * rise) / (STEEPER * rise) : 1;
  const atTop = end === to ? 1 : exp(rise) / Math.sqrt(cbrt(to / from));
  return (atTop * filled * widthOf({ from, to }) * Math.sqrt(end)) / mu;
}
