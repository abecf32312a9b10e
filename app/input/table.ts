/** The rows below the header of a point file, as cells of text. */
import { LIMITS } from '../../shared/physics/limits.js';
import { InputError } from '../../shared/text/errors.js';
import { within } from '../../shared/text/mapping.js';
import { MAX_LINE_LENGTH } from './decode.js';
import type { Header } from './header.js';
import { COMMENT, splitRecord } from './records.js';
import { alignRow, countFilled, isFiller } from './row.js';
import type { Text } from './text-file.js';

export interface TableRow {
  readonly line: number;
  /** In the order of the titles. Empty cells at the end may be missing. */
  readonly cells: readonly string[];
}

export interface Survey {
  /** No fewer than the rows. */
  readonly lines: number;
  /** False if no number can have a comma in it. */
  readonly mayHaveComma: boolean;
}

/** Bounds the time that it takes to find that a quotation mark has no partner. */
const MAX_RECORD_LINES = 1000;
/** Only such a line can be a comment or hold a remark. */
const MARKED = /[#!%]|\/\//;

/** A quick pass that refuses a file that is too long. Comments count as rows, to save parsing. */
export function survey(text: Text, { delimiter, line: headerLine }: Header): Survey {
  const comma = delimiter === ',' ? /"[-+−]?[\d. ]*\d,\d/ : /,/;
  let [lines, mayHaveComma] = [0, false];
  for (const piece of text) {
    mayHaveComma ||= comma.test(piece);
    for (let start = 0, next: number; start < piece.length; start = next) {
      next = piece.indexOf('\n', start) + 1 || piece.length;
      if (++lines > LIMITS.points + headerLine) {
        throw new InputError(`the file is over the limit of ${LIMITS.points} rows. Split it.`);
      }
      if (next - start > MAX_LINE_LENGTH) {
        throw new InputError(`line ${lines} is over the limit of ${MAX_LINE_LENGTH} characters.`);
      }
    }
  }
  return { lines: lines - headerLine, mayHaveComma };
}

/** `onComment` is called with each comment line below the header. */
export function* readRows(
  text: Text,
  header: Header,
  onComment?: (text: string, line: number) => void,
): Generator<TableRow> {
  const align = aligner(header);
  // The lines of a record whose quoted cell runs over several.
  let open: string[] = [];
  let line = 0;
  for (const piece of text) {
    for (const written of linesOf(piece)) {
      if (++line <= header.line) continue;
      const isMarked = open.length > 0 || MARKED.test(written);
      if (open.length === 0 && isMarked && COMMENT.test(written)) {
        onComment?.(written, line);
        continue;
      }
      const record = continueRecord(open, written, header);
      if (!record) {
        open.push(written);
        if (isTooLong(open)) throw unpaired(line + 1 - open.length);
        continue;
      }
      if (open.length > 0) open = [];
      const cells = align(record, isMarked, line);
      if (cells) yield { line, cells };
    }
  }
  if (open.length > 0) throw unpaired(line + 1 - open.length);
}

function isTooLong(record: readonly string[]): boolean {
  const length = record.reduce((sum, line) => sum + line.length, 0);
  return record.length > MAX_RECORD_LINES || length > MAX_LINE_LENGTH;
}

function linesOf(piece: string): string[] {
  const lines = piece.split('\n');
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

function continueRecord(
  open: readonly string[],
  written: string,
  { delimiter }: Header,
): string[] | undefined {
  if (open.length === 0) return splitRecord(written, delimiter);
  return written.includes('"') ? splitRecord([...open, written].join('\n'), delimiter) : undefined;
}

/** Gives the cells of a record that is a row, and undefined for any other. */
function aligner(
  header: Header,
): (record: string[], isMarked: boolean, line: number) => string[] | undefined {
  const width = countFilled(header.titles);
  const last = Math.max(...header.columns.map(({ key, index }) => index + Number(key === 'name')));
  return (record, isMarked, line) => {
    // A short cut for nearly every row of a long file.
    if (!isMarked && record.length === width && record.some(startsWithDigit)) {
      if (record[0] !== header.titles[0] || !isFiller(record, header)) return record;
    }
    if (isFiller(record, header)) return undefined;
    return within(`line ${line}`, () => alignRow(record, header, last));
  };
}

function startsWithDigit(cell: string): boolean {
  return cell.charCodeAt(0) >= 0x30 && cell.charCodeAt(0) <= 0x39;
}

function unpaired(line: number): InputError {
  return new InputError(`line ${line}: a quotation mark (") has no partner.`);
}
