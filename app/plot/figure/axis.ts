import { scale } from 'vega';
import type { Axis, Interval } from './figure.js';

const MAX_LOG_RATIO = 1e80;
const INSET = 0.015;
/** Smaller values are drawn as zero, since arithmetic on their axis would underflow. */
export const TINY = 1e-200;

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
  const hasOneSign = linear.domain[0] * linear.domain[1] > 0;
  if (!(most >= (hasOneSign ? 9 : 30) * least)) return linear;
  const curved = logarithmic(title, linear.domain, least);
  return widestGap(curved, values) < widestGap(linear, values) ? curved : linear;
}

/** The same with room at each end, so that the frame cuts no marker. */
export function curveAxis(title: string, values: readonly number[]): Axis {
  return withMargin(scannedAxis(title, values), INSET);
}

/** Longer at each end by a share of its length. */
export function withMargin(axis: Axis, share: number): Axis {
  const position = scaleOf(axis);
  return { ...axis, domain: [position.invert(-share), position.invert(1 + share)] };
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

/** For a domain that reaches zero, it is linear up to about `smallest`. */
export function logarithmic(title: string, domain: Interval, smallest: number): Axis {
  const ratio = domain[1] / domain[0];
  if (ratio < MAX_LOG_RATIO && ratio > 1 / MAX_LOG_RATIO) return { title, type: 'log', domain };
  return { title, type: 'symlog', domain, constant: tenTo(Math.floor(Math.log10(smallest))) };
}

export function sizesOf(values: readonly number[]): number[] {
  return values.map(Math.abs).filter((size) => size > TINY);
}

/** Gives a length to an interval that has none, or none beyond rounding. */
export function widenPoint([from, to]: Interval): Interval {
  if (from > to || Math.max(-from, to) <= TINY) return [-1, 1];
  if (to - from > 1e-13 * Math.abs(to)) return [from, to];
  const half = Math.abs(to) / 10;
  return [from - half, to + half];
}

function widestGap(axis: Axis, values: readonly number[]): number {
  const position = scaleOf(axis);
  return extent(values.slice(1).map((value, i) => position(value) - position(values[i])))[1];
}
