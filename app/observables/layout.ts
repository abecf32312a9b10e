/** How the rows of a whole scan lie on its points, whatever its observable. */
import { countBelow } from '../../shared/numerics/bisect.js';
import { countPoints, type Scan } from '../../shared/scan/scan.js';
import { InputError } from '../../shared/text/errors.js';
import { emptyList, type PointList, type Points, type Wording } from '../../shared/work/points.js';
import { columnsFor, type ColumnList } from './common/column.js';
import type { CaseLayout, RowSource } from './common/observable.js';
import { casesOfGrids } from './form-factors/grids.js';
import { OBSERVABLES, type ObservableName } from './registry.js';

/** A case with its place in the scan. */
export interface PlacedCase {
  readonly layout: CaseLayout<RowSource>;
  readonly firstRow: number;
  readonly firstPoint: number;
}

export interface ScanLayout {
  readonly observable: ObservableName;
  readonly columns: ColumnList<RowSource>;
  readonly cases: readonly PlacedCase[];
  readonly rows: number;
  caseOfRow(row: number): PlacedCase;
  /** It takes `rows` too, and then gives the number of points. */
  firstPoint(row: number): number;
}

export function layOut(scan: Scan): ScanLayout {
  const name = observableOf(scan);
  const observable = OBSERVABLES[name];
  let [rows, points] = [0, 0];
  const cases = (scan.observable?.cases ?? casesOfGrids(scan.grids)).map((one) => {
    const layout = observable.layOut(one, scan);
    const placed = { layout, firstRow: rows, firstPoint: points };
    rows += layout.rows;
    points += layout.firstPoint(layout.rows);
    return placed;
  });
  const firstRows = cases.map(({ firstRow }) => firstRow);
  const caseOfRow = (row: number): PlacedCase => cases[countBelow(firstRows, row + 1) - 1];
  return {
    observable: name,
    columns: columnsFor(observable.columns, scan),
    cases,
    rows,
    caseOfRow,
    firstPoint(row): number {
      const { layout, firstRow, firstPoint } = caseOfRow(row);
      return firstPoint + layout.firstPoint(row - firstRow);
    },
  };
}

/** What the plan is to compute. Throws an InputError if a momentum is past the limits. */
export function pointsOf(scan: Scan): Points {
  const layout = layOut(scan);
  const list = scan.observable && emptyList(countPoints(scan));
  for (const { layout: one, firstPoint } of layout.cases) {
    if (!list || !one.writePoints) continue;
    one.writePoints(sliceList(list, firstPoint, firstPoint + one.firstPoint(one.rows)));
  }
  const wordingOf = (point: number): Wording => wordingAt(layout, point);
  return { method: scan.method, grids: scan.grids, list, wordingOf };
}

function observableOf({ observable }: Scan): ObservableName {
  const name = observable?.name ?? 'form-factors';
  if (Object.hasOwn(OBSERVABLES, name)) return name as ObservableName;
  throw new InputError(`the run holds ${name}, from a newer release. Upgrade landau-grid.`);
}

function wordingAt(layout: ScanLayout, point: number): Wording {
  let row = 0;
  while (layout.firstPoint(row + 1) <= point) row++;
  const { layout: one, firstRow } = layout.caseOfRow(row);
  return one.wordingOf(row - firstRow);
}

/** A view, not a copy. */
function sliceList(list: PointList, from: number, to: number): PointList {
  const columns = Object.entries(list) as [string, Float64Array | Int32Array][];
  const slices = columns.map(([key, column]) => [key, column.subarray(from, to)]);
  return Object.fromEntries(slices) as PointList;
}
