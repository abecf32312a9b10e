/** Chooses what to draw of more values than a figure can hold. */
import type { Interval } from './figure.js';

const DEFAULT_CURVES = 4;
/** Some fifty for each pixel. */
export const MAX_POINTS = 20_000;

/** At most `count` items, evenly spread, with the first and the last among them. */
export function spread<T>(items: readonly T[], count: number): readonly T[] {
  if (items.length <= count) return items;
  const step = (items.length - 1) / Math.max(1, count - 1);
  return Array.from({ length: count }, (_, i) => items[Math.round(i * step)]);
}

/** Four curves stand for many, but not for five. */
export function fewCurves<T>(items: readonly T[]): readonly T[] {
  return items.length <= DEFAULT_CURVES + 1 ? items : spread(items, DEFAULT_CURVES);
}

/** In ascending order. */
export function distinct(values: readonly number[]): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}

/** The runs of neighbouring x that pass a test of their index. */
export function stretchesWhere(x: readonly number[], passes: (i: number) => boolean): Interval[] {
  const stretches: [number, number][] = [];
  x.forEach((value, i) => {
    if (!passes(i)) return;
    if (i > 0 && passes(i - 1)) stretches[stretches.length - 1][1] = value;
    else stretches.push([value, value]);
  });
  return stretches;
}
