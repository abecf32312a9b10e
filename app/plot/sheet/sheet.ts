/**
 * A case spans several variables, and a figure can show two. So a case is cut into sheets: one
 * variable runs along the horizontal axis, one tells the curves apart, and the rest are fixed.
 */
import { InputError } from '../../../shared/text/errors.js';
import type { Particle } from '../../../shared/units/particle.js';
import { MAX_SERIES, type Interval } from '../figure/figure.js';
import type { AxisChoice } from '../figure/view.js';
import type { Measure, Row } from './variables.js';

export interface Point {
  /** In the unit of the horizontal axis. */
  readonly x: number;
  /** The values of the case's axes. */
  readonly place: Row;
  /** Undefined if it is not finished. */
  readonly row: Row | undefined;
}

/** The points under one curve. */
export interface Line {
  /** Each thing that is the same all along it. */
  readonly labels: readonly string[];
  /** The loops that are added. There are none in a list, or in a case that names no particle. */
  readonly particles: readonly Particle[];
  /** In the order of x. */
  readonly points: readonly Point[];
}

/** All the rows of a sheet, of which the lines are a few. */
export interface Surface {
  readonly labels: readonly string[];
  readonly y: Measure;
  /** Ascending, in the units of their axes. */
  readonly xs: readonly number[];
  readonly ys: readonly number[];
  rowAt(i: number, j: number): Row | undefined;
}

export interface Sheet {
  readonly title: string;
  readonly x: Measure;
  /** The horizontal variable in the names of files. */
  readonly against: string;
  readonly xscale?: AxisChoice['scale'];
  readonly limits?: Interval;
  readonly lines: readonly Line[];
  /** The points of a list have no order, so no line may join them. */
  readonly isList: boolean;
  readonly surface?: Surface;
  readonly notes: readonly string[];
}

/** A sheet is made on demand, since a run may have thousands. */
export interface Draft {
  /** The values at which it is cut from its case, for a heading and for the name of a file. */
  readonly cuts: readonly { readonly label: string; readonly stem: string }[];
  readonly make: () => Sheet;
}

export function checkCurves(count: number, flag: string, cure: string): void {
  if (count <= MAX_SERIES) return;
  throw new InputError(
    `${flag} asks for ${count} curves, and a panel can tell ${MAX_SERIES} apart. ${cure}`,
  );
}
