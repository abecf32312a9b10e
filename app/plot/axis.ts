/** Chooses the scale and the range of an axis from the data on it. */
import { scale } from 'vega';
import type { Axis, Interval } from './figure.js';

/** The share of a curve's points, at each extreme, that may belong to threshold peaks. */
const PEAK_SHARE = 0.04;
const FEWEST_POINTS_WITH_PEAKS = 8;
/** The ratio of typical sizes beyond which a linear axis would show the smaller as zero. */
const WIDE_RATIO = 1e3;
const MOST_SYMLOG_RATIO = 1e8;
const MOST_LOG_RATIO = 1e80;
/** Smaller values are drawn as zero, since arithmetic on their axis would underflow. */
const TINY = 1e-200;
const MARGIN = 0.05;

export interface Scale {
  (value: number): number;
  invert(position: number): number;
  ticks(count: number): number[];
}

interface ScaleBuilder extends Scale {
  domain(domain: Interval): ScaleBuilder;
  constant?(constant: number): ScaleBuilder;
}

/** Maps the domain of an axis to [0, 1]. */
export function scaleOf({ type, domain, constant = 1 }: Omit<Axis, 'title'>): Scale {
  const builder = (scale(type) as () => ScaleBuilder)().domain(domain);
  return builder.constant?.(constant) ?? builder;
}

/** The axis of a scanned variable, with the scale that spreads its ascending values most evenly. */
export function scannedAxis(title: string, values: readonly number[]): Axis {
  const linear: Axis = { title, type: 'linear', domain: widenPoint(extent(values)) };
  const [least, most] = extent(sizesOf(values));
  if (!(most >= 30 * least)) return linear;
  const curved = logarithmic(title, linear.domain, least);
  return widestGap(curved, values) < widestGap(linear, values) ? curved : linear;
}

/**
 * An axis for curves with threshold peaks. It holds the bulk of every curve, and the peaks only if
 * they leave the bulk at least 40% of the height. `guides` are held if they cost little room.
 */
export function valueAxis(
  title: string,
  curves: readonly (readonly number[])[],
  guides: readonly (readonly number[])[] = [],
): Axis {
  const sorted = curves.map((curve) => ascending(curve.filter(Number.isFinite)));
  const whole = extent(sorted.flatMap((curve) => [curve[0], curve[curve.length - 1]]));
  const sizes = ascending(sorted.flatMap(sizesOf));
  const [small, large] = [quantile(sizes, 0.2), quantile(sizes, 0.9)];
  if (large > WIDE_RATIO * small) {
    return withMargin(logarithmic(title, whole, Math.max(small, large / MOST_SYMLOG_RATIO)));
  }
  const shown = withoutPeaks(whole, extent(sorted.flatMap(bulkOf)));
  const guided = extent([...shown, ...guides.flat()]);
  const isCheap = lengthOf(guided) <= 3 * lengthOf(shown) || lengthOf(shown) === 0;
  return withMargin({ title, type: 'linear', domain: widenPoint(isCheap ? guided : shown) });
}

/** A logarithmic axis over whole decades that holds every positive, finite value. */
export function decadeAxis(title: string, values: readonly number[]): Axis {
  const [least, most] = extent(values.filter((value) => value > TINY));
  if (least > most) return { title, type: 'log', domain: [0.1, 1] };
  const from = Math.ceil(Math.log10(least)) - 1;
  const to = Math.max(from, Math.floor(Math.log10(most))) + 1;
  return { title, type: 'log', domain: [tenTo(from), tenTo(to)] };
}

/** A linear axis from zero, long enough for its ticks to be whole numbers. */
export function countAxis(title: string, counts: readonly number[]): Axis {
  return { title, type: 'linear', domain: [0, Math.max(5, extent(counts)[1] * (1 + MARGIN))] };
}

export function isOffScale({ domain }: Axis, values: readonly number[]): boolean {
  return values.some((value) => Number.isFinite(value) && (value < domain[0] || value > domain[1]));
}

/** Exact, where `10 ** exponent` is not. */
export function tenTo(exponent: number): number {
  return Number(`1e${exponent}`);
}

/** The least and the greatest finite value. With none, the first exceeds the second. */
export function extent(values: readonly number[]): Interval {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  return [least, most];
}

function logarithmic(title: string, domain: Interval, smallest: number): Axis {
  const ratio = domain[1] / domain[0];
  if (ratio < MOST_LOG_RATIO && ratio > 1 / MOST_LOG_RATIO) return { title, type: 'log', domain };
  return { title, type: 'symlog', domain, constant: tenTo(Math.floor(Math.log10(smallest))) };
}

function sizesOf(values: readonly number[]): number[] {
  return values.map(Math.abs).filter((size) => size > TINY);
}

function bulkOf(sorted: readonly number[]): number[] {
  const peaks =
    sorted.length < FEWEST_POINTS_WITH_PEAKS ? 0 : Math.ceil(PEAK_SHARE * sorted.length);
  return [sorted[peaks], sorted[sorted.length - 1 - peaks]];
}

function withoutPeaks(whole: Interval, bulk: Interval): Interval {
  const length = lengthOf(bulk);
  if (length === 0 || lengthOf(whole) <= 2.5 * length) return whole;
  return [Math.max(whole[0], bulk[0] - length / 2), Math.min(whole[1], bulk[1] + length / 2)];
}

function withMargin(axis: Axis): Axis {
  const position = scaleOf(axis);
  return { ...axis, domain: [position.invert(-MARGIN), position.invert(1 + MARGIN)] };
}

/** Gives a length to an interval that has none, or none beyond rounding. */
function widenPoint([from, to]: Interval): Interval {
  if (from > to || Math.max(-from, to) <= TINY) return [-1, 1];
  if (to - from > 1e-13 * Math.abs(to)) return [from, to];
  const half = Math.abs(to) / 10;
  return [from - half, to + half];
}

function widestGap(axis: Axis, values: readonly number[]): number {
  const position = scaleOf(axis);
  return extent(values.slice(1).map((value, i) => position(value) - position(values[i])))[1];
}

const lengthOf = ([from, to]: Interval): number => to - from;
const ascending = (values: readonly number[]): number[] => [...Float64Array.from(values).sort()];
const quantile = (sorted: readonly number[], share: number): number =>
  sorted[Math.round(share * (sorted.length - 1))];
