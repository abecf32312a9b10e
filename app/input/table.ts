import { InputError } from '../../shared/errors.js';
import { LIMITS } from '../../shared/limits.js';
import { within } from '../../shared/scan/keys.js';
import { selectColumns, type Column } from './columns.js';
import { findHeader, type Header } from './header.js';
import { COMMENT, forEachRecord, type Delimiter } from './records.js';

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
    const cells = withoutRemark(record, remarksFrom);
    checkWidth(cells, header, line);
    rows.push({ line, cells: columns.map(({ index }) => cells.at(index) ?? '') });
  });
  if (rows.length === 0)
    throw new InputError(`no points follow the header in line ${header.line}.`);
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

/** An empty row, a rule, a comment that a spreadsheet quoted, or the header of a joined file. */
function isFiller(cells: readonly string[], { titles }: Header): boolean {
  return (
    cells.every((cell, index) => /^[-=+:]*$/.test(cell) || (index === 0 && COMMENT.test(cell))) ||
    cells.every((cell, index) => cell === titles[index])
  );
}

/** Cuts a `# remark` off the end of a row. Before the cell `from`, # is only text. */
function withoutRemark(cells: string[], from: number): string[] {
  const at = cells.findIndex((cell, index) => index >= from && /\s#|^#(?!\S)/.test(cell));
  return at < 0 ? cells : [...cells.slice(0, at), cells[at].split('#', 1)[0].trim()];
}

/**
 * Cells beyond the header mean that the others have moved. So do missing cells where blanks part
 * them, since an empty cell leaves no trace there.
 */
function checkWidth(cells: readonly string[], header: Header, line: number): void {
  const width = header.titles.findLastIndex((title) => title !== '') + 1;
  const filled = cells.findLastIndex((cell) => cell !== '') + 1;
  const lacksOnlyLmax = header.columns.some(({ key, index }) => key === 'lmax' && index === filled);
  const isShort = header.delimiter === ' ' && filled < width - Number(lacksOnlyLmax);
  // Under a blank title, a comma's extra cell is more likely half of a decimal than a note.
  const isLong = filled > (header.delimiter === ',' ? width : header.titles.length);
  if (!isShort && !isLong) return;
  const cure = isShort
    ? 'Fill every cell, or part the cells with commas.'
    : 'Write decimals with a point, and put quotes round a cell that holds the separator.';
  throw new InputError(`line ${line}: ${filled} cells, but the header has ${width}. ${cure}`);
}
