/**
 * A case spans up to four variables, and a figure can show two. So a case is cut into sheets: one
 * variable runs along the horizontal axis, one tells the curves apart, and the rest are fixed.
 */
import type { Row } from '../../../shared/scan/row.js';
import type { Grid } from '../../../shared/scan/scan.js';
import type { Family } from '../../results/family.js';
import type { Results } from '../../results/results.js';
import { distinct, fewCurves, nearest } from '../figure/sample.js';
import { FLAGS, VARIABLES, type Choice, type Variable } from './choice.js';
import { wantedRange, wantedValues } from './wanted.js';

/** With fewer values, r gives up the horizontal axis to a longer variable. */
const MIN_R_FOR_CURVES = 6;

export type Place = Readonly<Record<Variable, number>>;
type Axes = Readonly<Record<Variable, readonly number[]>>;

export interface Sheet {
  /** The first grid of the case, for its name and particle. */
  readonly grid: Grid;
  readonly x: Variable;
  readonly by: Variable;
  /** The other variables that the case scans, which are fixed on this sheet. */
  readonly cutAt: readonly Variable[];
  /** All of `x` and `by`, ascending, and one value of each other variable. */
  readonly axes: Axes;
  /** The values of `by` that get a curve. */
  readonly drawn: readonly number[];
  readonly placeOf: (x: number, by: number) => Place;
  readonly rowAt: (x: number, by: number) => Row | undefined;
}

/** The sheets of a case that have a finished point. */
export function sheetsOf(family: Family, results: Results, choice: Choice): Sheet[] {
  const { grid } = family[0];
  const scanned = axesOf(family);
  const x = choice.against ?? horizontalOf(scanned);
  const others = VARIABLES.filter((variable) => variable !== x);
  const [by, outer, inner] = [
    ...others.filter((variable) => scanned[variable].length > 1),
    ...others.filter((variable) => scanned[variable].length === 1),
  ];
  const chosen = (variable: Variable): readonly number[] => {
    const wanted = wantedValues(choice, variable, grid);
    return wanted.length > 0 ? nearest(scanned[variable], wanted) : scanned[variable];
  };
  const [from, to] = wantedRange(choice, x, grid);
  const xs = chosen(x).filter((value) => value >= from && value <= to);
  const cutAt = [outer, inner].filter((variable) => scanned[variable].length > 1);
  const pointAt = locate(family);
  const candidates = chosen(by);

  function sheetAt(outerValue: number, innerValue: number): Sheet {
    const fixed = { r: 0, q: 0, mu: 0, lmax: 0, [outer]: outerValue, [inner]: innerValue };
    const placeOf = (along: number, across: number): Place => {
      const place = { ...fixed };
      place[x] = along;
      place[by] = across;
      return place;
    };
    const rowAt = (along: number, across: number): Row | undefined => {
      const point = pointAt(placeOf(along, across));
      return point === undefined ? undefined : results.rowAt(point);
    };
    const begun = candidates.filter((across) => xs.some((along) => rowAt(along, across)));
    const drawn = FLAGS[by].some((flag) => choice[flag]) ? begun : fewCurves(begun);
    const axes = { ...scanned, [x]: xs, [outer]: [outerValue], [inner]: [innerValue] };
    return { grid, x, by, cutAt, axes, drawn, placeOf, rowAt };
  }

  const inners = chosen(inner);
  return chosen(outer)
    .flatMap((outerValue) => inners.map((innerValue) => sheetAt(outerValue, innerValue)))
    .filter(({ drawn }) => drawn.length > 0);
}

function axesOf(family: Family): Axes {
  return {
    r: distinct(family[0].grid.r),
    q: distinct(family[0].grid.q),
    mu: distinct(family.map(({ grid }) => grid.mu)),
    lmax: distinct(family.map(({ grid }) => grid.lmax ?? 0)),
  };
}

function horizontalOf(axes: Axes): Variable {
  if (axes.r.length >= MIN_R_FOR_CURVES) return 'r';
  return VARIABLES.reduce((best, next) => (axes[next].length > axes[best].length ? next : best));
}

/** Finds the number of the point at a place, if the case has one there. */
function locate(family: Family): (place: Place) => number | undefined {
  const { r, q } = family[0].grid;
  const rIndices = new Map(r.map((value, i) => [value, i]));
  const qIndices = new Map(q.map((value, i) => [value, i]));
  const firsts = new Map<number, Map<number, number>>();
  for (const { grid, first } of family) {
    const byCut = firsts.get(grid.mu) ?? new Map<number, number>();
    firsts.set(grid.mu, byCut.set(grid.lmax ?? 0, first));
  }
  return (place) => {
    const first = firsts.get(place.mu)?.get(place.lmax);
    const [i, j] = [rIndices.get(place.r), qIndices.get(place.q)];
    if (first === undefined || i === undefined || j === undefined) return undefined;
    return first + j * r.length + i;
  };
}
