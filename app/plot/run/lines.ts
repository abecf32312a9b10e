import type { Row, Status } from '../../../shared/scan/row.js';
import { curveAxis } from '../figure/axis.js';
import { strokeFor, type Axis, type Curve, type Interval } from '../figure/figure.js';
import { MAX_POINTS, spread, stretchesWhere } from '../figure/sample.js';
import { SYMBOLS } from '../figure/symbols.js';
import { equation } from '../figure/text.js';
import type { Factor } from './choice.js';
import { axisTitle } from './labels.js';
import type { Sheet } from './sheet.js';

const CAVEATS: Partial<Record<Status, string>> = {
  'accuracy-missed': 'Some points miss the accuracy that the method aims at.',
  'error-unmeasured': 'The error of some points could not be measured.',
};

/** The rows under the curves of a sheet, along all or part of its horizontal axis. */
export interface Lines {
  readonly axis: Axis;
  readonly x: readonly number[];
  /** One array for each curve. A point that is not finished has no row. */
  readonly rows: readonly (readonly (Row | undefined)[])[];
}

export function linesOf(sheet: Sheet, along: readonly number[]): Lines {
  const x = spread(along, MAX_POINTS);
  return {
    axis: curveAxis(axisTitle(sheet.x, sheet), x),
    x,
    rows: sheet.drawn.map((by) => x.map((value) => sheet.rowAt(value, by))),
  };
}

/** The two sides of the pair threshold r = 1, where each has enough points for a curve. */
export function sidesOf({ x, axes }: Sheet): (readonly number[])[] {
  const sides = [axes.r.filter((r) => r < 1), axes.r.filter((r) => r >= 1)];
  return x === 'r' && sides.every((side) => side.length > 2) ? sides : [axes[x]];
}

export function curvesOf({ x, rows }: Lines, read: (row: Row) => number | null): Curve[] {
  return rows.map((line, i) => ({
    x,
    y: line.map((row) => (row ? (read(row) ?? NaN) : NaN)),
    series: i,
    stroke: strokeFor(x.length),
  }));
}

export function hasRow({ rows }: Lines, test: (row: Row) => boolean = () => true): boolean {
  return rows.some((line) => line.some((row) => row !== undefined && test(row)));
}

/** Where some curve's sum omits an open channel. */
export function omittedChannels({ x, rows }: Lines): Interval[] {
  return stretchesWhere(x, (i) => rows.some((line) => line[i]?.status === 'open-channels-omitted'));
}

export function caveatsOf(sides: readonly Lines[]): string[] {
  const has = (status: string): boolean =>
    sides.some((lines) => hasRow(lines, (row) => row.status === status));
  const notes = Object.entries(CAVEATS).flatMap(([status, note]) => (has(status) ? note : []));
  if (has('open-channels-omitted')) {
    notes.push(`Shaded: the sum omits open channels, because ${SYMBOLS.lmax} is too small.`);
  }
  if (sides.some(({ rows }) => rows.some((line) => line.includes(undefined)))) {
    notes.push('Points that are not computed yet are left out.');
  }
  return notes;
}

/** At q = 0 the sum for N2 converges only conditionally, and a cut in ℓ leaves an error of O(α). */
export function warningOnN2(rows: Lines['rows'], factors: readonly Factor[]): string[] {
  const isWrong = (row?: Row): boolean =>
    row?.method === 'truncated' && row.q === 0 && row.route === 'sum';
  if (!factors.includes('N2') || !rows.some((line) => line.some(isWrong))) return [];
  return [
    `At ${equation(SYMBOLS.q, '0')} the truncated sum misses the true real part of ${SYMBOLS.N2}.`,
  ];
}
