import { InputError } from '../../shared/errors.js';
import { LIMITS } from '../../shared/limits.js';
import { within } from '../../shared/scan/keys.js';
import { selectColumns, type Column } from './columns.js';
import { findHeader, type Header } from './header.js';
import { COMMENT, forEachRecord, type Delimiter } from './records.js';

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
  const nameIndex = columns.find(({ key }) => key === 'name')?.index;
  const rows: TableRow[] = [];
  forEachRecord(lines.slice(header.line), header.line + 1, header.delimiter, (record, line) => {
    if (isFiller(record, header)) return;
    const cells = withoutComment(record, nameIndex);
    checkWidth(cells, header, line);
    rows.push({ line, cells: columns.map(({ index }) => cells.at(index) ?? '') });
  });
  if (rows.length === 0)
    throw new InputError(`no points follow the header in line ${header.line}.`);
  return { delimiter: header.delimiter, columns, rows };
}

/** Comments count as points here, so that the refusal needs no parsing. */
function checkLength(text: string): void {
  let lines = 0;
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) {
    if (++lines > LIMITS.points + 1) {
      throw new InputError(`the file is over the limit of ${LIMITS.points} rows. Split it.`);
    }
  }
}

/** An empty row, a rule, a comment that a spreadsheet quoted, or the header of a joined file. */
function isFiller(cells: readonly string[], { titles }: Header): boolean {
  return (
    cells.every((cell, index) => /^[-=+:]*$/.test(cell) || (index === 0 && COMMENT.test(cell))) ||
    cells.every((cell, index) => cell === titles[index])
  );
}

/** Cuts a `# remark` off the end of a row. In a case name, # is text. */
function withoutComment(cells: string[], nameIndex: number | undefined): string[] {
  const last = cells.length - 1;
  const at = cells.findIndex(
    (cell, index) => index !== nameIndex && cell.includes('#') && /(?:^|\s)#(?:\s|$)/.test(cell),
  );
  if (at < 0 || (at < last && at < (nameIndex ?? 0))) return cells;
  return [...cells.slice(0, at), cells[at].split('#', 1)[0].trim()];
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
  if (filled <= header.titles.length && (filled <= width || header.delimiter !== ',') && !isShort) {
    return;
  }
  const cure = isShort
    ? 'Fill every cell, or part the cells with commas.'
    : 'Write decimals with a point, and put quotes round a cell that holds the separator.';
  throw new InputError(`line ${line}: ${filled} cells, but the header has ${width}. ${cure}`);
}
