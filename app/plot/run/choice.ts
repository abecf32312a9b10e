import { MU_KEYS, Q_KEYS, R_KEYS } from '../../../shared/scan/coordinates.js';
import type { Value } from '../../../shared/units/number.js';

export const VARIABLES = ['r', 'q', 'mu', 'lmax'] as const;
export type Variable = (typeof VARIABLES)[number];

/** The flags that choose values of each variable. All but the first need a unit. */
export const FLAGS = { r: R_KEYS, q: Q_KEYS, mu: MU_KEYS, lmax: ['lmax'] } as const;
export type Flag = (typeof FLAGS)[Variable][number];

export const FACTORS = ['N0', 'N1', 'N2'] as const;
export type Factor = (typeof FACTORS)[number];

export const PART_NAMES = { re: 'Re', im: 'Im' } as const;
export type Part = keyof typeof PART_NAMES;

/** What the user wants of a run. For a variable, the scanned values nearest to those given. */
export interface Choice extends Partial<Readonly<Record<Flag, readonly Value[]>>> {
  readonly case?: readonly string[];
  readonly factor?: readonly Factor[];
  /** The variable along the horizontal axis. */
  readonly against?: Variable;
  /** The part of the horizontal axis to show. */
  readonly range?: readonly [Value, Value];
  /** Lifts the limit on the number of sheets. */
  readonly all?: boolean;
}
