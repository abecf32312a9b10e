/** Turns the outcomes of points, which are N/α of a loop of weight 1, into what rows are made of. */
import type { OutcomeTable } from '../../coordinator/store/outcome-table.js';
import { readPoint, type Outcome } from '../../shared/work/outcomes.js';
import type { RowSource } from '../observables/common/observable.js';
import type { ScanLayout } from '../observables/layout.js';

/** Undefined unless all points of the row are finished. The table must reach over them. */
export function sourceAt(
  scan: ScanLayout,
  table: OutcomeTable,
  row: number,
): RowSource | undefined {
  const { layout, firstRow, firstPoint } = scan.caseOfRow(row);
  const offset = firstPoint - table.points[0];
  const end = offset + layout.firstPoint(row - firstRow + 1);
  const outcomes: Outcome[] = [];
  for (let index = offset + layout.firstPoint(row - firstRow); index < end; index++) {
    if (!table.done[index]) return undefined;
    outcomes.push(readPoint(table, index));
  }
  return layout.sourceAt(row - firstRow, outcomes);
}

/** The finished rows from `from` up to `to`, in the order of the scan. */
export function* sourcesOf(
  scan: ScanLayout,
  table: OutcomeTable,
  from = 0,
  to = scan.rows,
): Generator<RowSource> {
  for (let row = from; row < to; row++) {
    const source = sourceAt(scan, table, row);
    if (source) yield source;
  }
}
