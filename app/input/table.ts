import { InputError } from '../../shared/text/errors.js';
import { LIMITS } from '../../shared/physics/limits.js';
import { within } from '../../shared/scan/keys.js';
import { selectColumns, type Column } from './columns.js';
import { findHeader } from './header.js';
import { forEachRecord, type Delimiter } from './records.js';
import { alignRow, isFiller } from './row.js';

const LONGEST_LINE = 1_000_000;

export interface TableRow {
  readonly line: number;
  /** One for each of the table's columns. */
  readonly cells: readonly string[];
}

export interface Table {
  readonly delimiter: Delimiter;
  readonly columns: readonly Column[];
  readonly rows: readonly TableRow[];
}

/** The rows of a point file, cut down to the columns that say where a point lies. */
export function readTable(text: string): Table {
  checkLength(text);
  const lines = text.split('\n');
  const header = findHeader(lines);
  const columns = within(`line ${header.line}`, () => selectColumns(header.columns));
  const remarksFrom = Math.max(...columns.map(({ key, index }) => index + Number(key === 'name')));
  const rows: TableRow[] = [];
  forEachRecord(lines.slice(header.line), header.line + 1, header.delimiter, (record, line) => {
    if (isFiller(record, header)) return;
    const cells = within(`line ${line}`, () => alignRow(record, header, remarksFrom));
    rows.push({ line, cells: columns.map(({ index }) => cells.at(index) ?? '') });
  });
  if (rows.length === 0) {
    throw new InputError(`no points follow the header in line ${header.line}.`);
  }
  return { delimiter: header.delimiter, columns, rows };
}

/** Comments count as points here, so that the refusal needs no parsing. */
function checkLength(text: string): void {
  for (let line = 1, start = 0; start < text.length; line++) {
    const next = text.indexOf('\n', start) + 1 || text.length;
    if (line > LIMITS.points + 1) {
      throw new InputError(`the file is over the limit of ${LIMITS.points} rows. Split it.`);
    }
    if (next - start > LONGEST_LINE) {
      throw new InputError(`line ${line} is over the limit of ${LONGEST_LINE} characters.`);
    }
    start = next;
  }
}
