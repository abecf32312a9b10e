export const VARIABLES = ['r', 'q', 'mu', 'lmax'] as const;
export type Variable = (typeof VARIABLES)[number];

export const FACTORS = ['N0', 'N1', 'N2'] as const;
export type Factor = (typeof FACTORS)[number];

/** What the user wants of a run. For a variable, the scanned values nearest to those given. */
export interface Choice extends Partial<Readonly<Record<Variable, readonly number[]>>> {
  readonly case?: readonly string[];
  readonly factor?: readonly Factor[];
  /** The variable along the horizontal axis. */
  readonly against?: Variable;
  /** The part of the horizontal axis to show. */
  readonly range?: readonly [number, number];
  /** Lifts the limit on the number of sheets. */
  readonly all?: boolean;
}

/** At most `count` items, evenly spread, with the first and the last among them. */
export function spread<T>(items: readonly T[], count: number): readonly T[] {
  if (items.length <= count) return items;
  const step = (items.length - 1) / Math.max(1, count - 1);
  return Array.from({ length: count }, (_, i) => items[Math.round(i * step)]);
}

/** The ascending values that lie nearest to the wanted ones. */
export function nearest(values: readonly number[], wanted: readonly number[]): number[] {
  const nearestTo = (target: number): number =>
    values.reduce((best, value) =>
      Math.abs(value - target) < Math.abs(best - target) ? value : best,
    );
  return [...new Set(wanted.map(nearestTo))].sort((a, b) => a - b);
}
