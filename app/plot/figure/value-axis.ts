/** The axis of a computed quantity, chosen so that no peak and no single curve flattens the rest. */
import { TINY, extent, logarithmic, sizesOf, tenTo, widenPoint, withMargin } from './axis.js';
import type { Axis, Interval } from './figure.js';

/** The share of a curve's points, at each extreme, that may belong to threshold peaks. */
const PEAK_SHARE = 0.04;
const MIN_POINTS_WITH_PEAKS = 8;
/** The ratio of typical sizes beyond which a linear axis would show the smaller as zero. */
const WIDE_RATIO = 1e3;
const MAX_SYMLOG_RATIO = 1e8;
const MAX_RATE_RATIO = 1e8;
/** A curve dominates if it leaves the others less than this share of the axis. */
const FLATTENED_SHARE = 1 / 8;
const MARGIN = 0.05;

type Values = readonly number[];

export interface ValueOptions {
  /** Curves that the axis holds only if they cost little room. */
  readonly guides?: readonly Values[];
  /** Along a logarithmic scan, values of very different size get a logarithmic axis too. */
  readonly allowsLog?: boolean;
}

/** It holds the bulk of every curve, and the peaks if they leave the bulk 40% of the height. */
export function valueAxis(
  title: string,
  curves: readonly Values[],
  { guides = [], allowsLog }: ValueOptions = {},
): Axis {
  const whole = extent(curves.flat());
  const sizes = ascending(allowsLog ? curves.flatMap(sizesOf) : []);
  const [small, large] = [quantile(sizes, 0.2), quantile(sizes, 0.9)];
  if (large > WIDE_RATIO * small) {
    return withMargin(logarithmic(title, whole, Math.max(small, large / MAX_SYMLOG_RATIO)), MARGIN);
  }
  const shown = withoutPeaks(whole, extent(curves.flatMap(bulkOf)));
  const guided = extent([...shown, ...guides.flat()]);
  const isCheap = lengthOf(shown) <= 0 || lengthOf(guided) <= 3 * lengthOf(shown);
  return withMargin(
    { title, type: 'linear', domain: widenPoint(isCheap ? guided : shown) },
    MARGIN,
  );
}

/** The curve that swings so widely that all the others look flat beside it, if there is one. */
export function dominantOf(curves: readonly Values[]): number | undefined {
  const bulks = curves.map(bulkOf);
  const swings = bulks.map((bulk) => lengthOf(extent(bulk)));
  const widest = swings.indexOf(extent(swings)[1]);
  const rest = lengthOf(extent(bulks.filter((_, i) => i !== widest).flat()));
  return rest > 0 && rest < FLATTENED_SHARE * swings[widest] ? widest : undefined;
}

/** Whole decades for positive values. It leaves out the lowest few, as near a change of sign. */
export function decadeAxis(title: string, values: Values): Axis {
  const sorted = ascending(values.filter((value) => value > TINY));
  if (sorted.length === 0) return { title, type: 'log', domain: [0.1, 1] };
  const from = Math.ceil(Math.log10(sorted[Math.floor(PEAK_SHARE * sorted.length)])) - 1;
  const to = Math.floor(Math.log10(sorted[sorted.length - 1])) + 1;
  return { title, type: 'log', domain: [tenTo(from), tenTo(to)] };
}

/** For a rate, which may rise from nothing: logarithmic, with the top decades of every curve. */
export function rateAxis(title: string, curves: readonly Values[]): Axis {
  const spans = curves.map((values) => extent(values.filter((value) => value > TINY)));
  const [least, most] = extent(spans.flat());
  if (least > most) return { title, type: 'linear', domain: [0, 1] };
  const lowestTop = Math.max(extent(spans.map(([, top]) => top))[0], most / MAX_RATE_RATIO);
  const domain = widenPoint([Math.max(least, lowestTop / MAX_RATE_RATIO), most]);
  return withMargin({ title, type: 'log', domain }, MARGIN);
}

/** A linear axis from zero, long enough for its ticks to be whole numbers. */
export function countAxis(title: string, counts: Values): Axis {
  const most = Math.max(5, extent(counts)[1]);
  return withMargin({ title, type: 'linear', domain: [0, most] }, MARGIN);
}

function bulkOf(values: Values): number[] {
  const sorted = ascending(values);
  const { length } = sorted;
  const peaks = length < MIN_POINTS_WITH_PEAKS ? 0 : Math.ceil(PEAK_SHARE * length);
  return length === 0 ? [] : [sorted[peaks], sorted[length - 1 - peaks]];
}

function withoutPeaks(whole: Interval, bulk: Interval): Interval {
  const length = lengthOf(bulk);
  if (length === 0 || lengthOf(whole) <= 2.5 * length) return whole;
  return [Math.max(whole[0], bulk[0] - length / 2), Math.min(whole[1], bulk[1] + length / 2)];
}

function lengthOf([from, to]: Interval): number {
  return to - from;
}

/** The finite values only. */
function ascending(values: Values): Float64Array {
  return Float64Array.from(values.filter(Number.isFinite)).sort();
}

function quantile(sorted: Float64Array, share: number): number {
  return sorted[Math.round(share * (sorted.length - 1))];
}
