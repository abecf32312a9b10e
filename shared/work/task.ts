/** The messages of proto/landau/v1/work.proto, which documents their fields. */
import type { LineRoute } from './routes.js';

export type Task = SumTask | ClosingTask | BandTask | DirectTask | BatchTask;

/** One function for each kind of task. */
export type ByKind<T> = {
  readonly [Kind in Task['kind']]: (task: Extract<Task, { kind: Kind }>) => T;
};

export function byKind<T>(cases: ByKind<T>): (task: Task) => T {
  return (task) => (cases[task.kind] as (task: Task) => T)(task);
}

/** What becomes of the levels past ℓmax. */
export const TAILS = ['omitted', 'fitted', 'summed'] as const;
export type Tail = (typeof TAILS)[number];

/** What all tasks of one Landau sum share. */
export interface Levels {
  readonly mu: number;
  readonly lmax: number;
  readonly tail: Tail;
  readonly r: readonly number[];
}

export interface SumTask extends Levels {
  readonly kind: 'sum';
  readonly columns: readonly Column[];
  readonly nFrom: number;
}

export interface Column {
  readonly q: number;
  readonly nTo: number;
}

export interface ClosingTask extends Levels {
  readonly kind: 'closing';
  readonly columns: readonly ClosingColumn[];
}

export interface ClosingColumn {
  readonly q: number;
  readonly nFrom: number;
  readonly earlier: readonly number[];
}

export interface BandTask {
  readonly kind: 'band';
  readonly mu: number;
  readonly r: number;
  readonly q: number;
  readonly lFrom: number;
  readonly lTo: number;
}

export interface DirectTask {
  readonly kind: 'direct';
  readonly lines: readonly Line[];
}

export interface Line {
  readonly route: LineRoute;
  readonly mu: number;
  readonly q: number;
  readonly r: readonly number[];
  readonly withoutLowestLevel: boolean;
  readonly rTo?: readonly number[];
}

export interface BatchTask {
  readonly kind: 'batch';
  readonly tasks: readonly Task[];
}

export interface Result {
  readonly values: Float64Array;
}

export const FORM_FACTORS = 3;
/** The real and imaginary parts of N0, N1 and N2. */
export const PARTS = 2 * FORM_FACTORS;
/** The parts, then the three errors. */
export const PARTS_AND_ERRORS = PARTS + FORM_FACTORS;
/** A point in the result of a closing task: the parts, the errors and n_max. */
export const CLOSED_POINT = PARTS_AND_ERRORS + 1;

/** No result of a valid task is longer, once encoded. */
export const MAX_RESULT_BYTES = 3.5 * 1024 * 1024;

/** The most that one sum holds. With these a closing task fills most of a result. */
export const MAX_R = 1056;
export const MAX_COLUMNS = 32;

/** The rows of a band that one task sums, in about a second, and the most that a line's point has. */
export const MAX_BAND_ROWS = 4_194_304;
export const MAX_LINE_ROWS = 131_072;

/** The kernel takes this many n at once, so ranges of n are best a multiple of it. */
export const STRIP = 30;

export function startOfStrip(n: number): number {
  return n - (n % STRIP);
}
