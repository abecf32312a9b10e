/** One record below the header of a point file: whether it is a point, and which cell is which. */
import { InputError } from '../../shared/text/errors.js';
import { looksLikeData, type Header } from './header.js';
import { COMMENT, TIGHT_COMMENT, splitLine } from './records.js';

/** The comma comes last, since it may be a decimal mark. */
const OTHER_DELIMITERS = [';', '|', ' ', ','] as const;
/** It is set off by a blank or starts its cell. `#N/A` is none, but a failed formula. */
const REMARK = /\s#|^#(?![A-Z#])|(?:^|\s)!(?!\S)/;
/** A number, or what a program writes in place of one. */
const NUMERIC = /^[^\p{L}]*(?:\d|nan\b|inf)|^#/iu;

/** An empty row, a rule, a comment, or the header of a joined file. */
export function isFiller(cells: readonly string[], header: Header): boolean {
  return (
    cells.every((cell, index) => /^[-=+:]*$/.test(cell) || (index === 0 && COMMENT.test(cell))) ||
    cells.every((cell, index) => cell === header.titles[index]) ||
    isTightComment(cells, header)
  );
}

/** The cells in the order of the header's titles. Before the cell `remarksFrom`, # is only text. */
export function alignRow(record: string[], header: Header, remarksFrom: number): string[] {
  const width = countFilled(header.titles);
  const cells = resplit(withoutRemark(record, remarksFrom), header, width);
  if (!cells.some((cell) => NUMERIC.test(cell))) {
    throw new InputError(
      'the row has no number. Put # before a remark, and a unit in the title of its column.',
    );
  }
  checkWidth(cells, header, width);
  return cells;
}

/** `%note` is a comment, unless it could be the label of the point that follows it. */
function isTightComment(cells: readonly string[], header: Header): boolean {
  if (!TIGHT_COMMENT.test(cells[0])) return false;
  return !startsWithLabel(header) || !looksLikeData(cells.join(' '), header.kind);
}

/** Whether any text may stand in the first cell of a row. */
export function startsWithLabel({ columns }: Header): boolean {
  return !columns.some(({ key, index }) => index === 0 && key !== 'name');
}

function withoutRemark(cells: string[], from: number): string[] {
  const start = cells.length === 1 ? 0 : from;
  const at = cells.findIndex((cell, index) => index >= start && REMARK.test(cell));
  return at < 0 ? cells : [...cells.slice(0, at), cells[at].split(REMARK, 1)[0].trim()];
}

/**
 * A header is often typed apart from its rows, as in `savetxt(…, header="mu,r,q")`. A row that its
 * delimiter does not fit is read in another way, if that fills every column.
 */
function resplit(cells: string[], { delimiter }: Header, width: number): string[] {
  if (cells.length === 1) {
    const readings = OTHER_DELIMITERS.map((other) => splitLine(cells[0], other));
    return readings.find((reading) => reading.length === width) ?? cells;
  }
  if (delimiter !== '\t' || countFilled(cells) <= width) return cells;
  // Runs of tabs line the columns up.
  const packed = cells.filter((cell) => cell !== '');
  return packed.length === width ? packed : cells;
}

/**
 * Cells beyond the header mean that the others have moved. So do missing cells where blanks part
 * them, since an empty cell leaves no trace there.
 */
function checkWidth(cells: readonly string[], header: Header, width: number): void {
  const filled = countFilled(cells);
  const lacksOnlyLmax = header.columns.some(({ key, index }) => key === 'lmax' && index === filled);
  const isShort = header.delimiter === ' ' && filled < width - Number(lacksOnlyLmax);
  // Under a blank title, a comma's extra cell is more likely half of a decimal than a note.
  const isLong = filled > (header.delimiter === ',' ? width : header.titles.length);
  if (!isShort && !isLong) return;
  const cure = isShort
    ? 'Fill every cell, or part the cells with commas.'
    : 'Give each column a title, write decimals with a point, and quote a cell that holds the separator.';
  throw new InputError(`${filled} cells, but the header has ${width}. ${cure}`);
}

/** Up to the last cell that is not empty. */
export function countFilled(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}
