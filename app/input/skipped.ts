/** Names the lines of a point file that are skipped although they could have been data. */
import type { Warn } from '../../shared/text/errors.js';
import { canonicalKey } from '../../shared/text/mapping.js';
import { quote } from '../../shared/text/suggest.js';
import { bestReading, isComment, looksLikeData, mayBeHeader, type Header } from './header.js';
import { splitRecord } from './records.js';
import { countFilled, startsWithLabel } from './row.js';
import { COLUMN_KEYS, isNumeric, kindOf } from './titles.js';

const MAX_LISTED_LINES = 10;
const SETTINGS: readonly string[] = [...COLUMN_KEYS, 'method', 'alpha'];

/** Rows and settings among the titles above the header. */
export function reportTitles(lines: readonly string[], header: Header, warn: Warn): void {
  const rows: number[] = [];
  for (const [index, text] of lines.slice(0, header.line - 1).entries()) {
    if (isComment(text)) continue;
    const key = canonicalKey(/^([^:=]+)[:=]/.exec(text)?.[1] ?? '');
    if (SETTINGS.includes(key)) {
      warn(`line ${index + 1}: ${quote(text)} is skipped as a title. Make it a column or a flag.`);
    } else if (couldBeRow(text, header)) {
      rows.push(index + 1);
    }
  }
  if (rows.length === 0) return;
  warn(
    `${listLines(rows)}: skipped as a title. Rows belong below the header in line ${header.line}.`,
  );
}

export interface CommentWatch {
  readonly onComment: (text: string, line: number) => void;
  report(): void;
}

/** Watches for a case called `#1`, and for the header of a joined file with its columns elsewhere. */
export function watchComments(header: Header, warn: Warn): CommentWatch {
  const rows: number[] = [];
  let first = '';
  let hasOtherHeader = false;
  return {
    onComment(text, line): void {
      if (startsWithLabel(header) && couldBeRow(text, header)) {
        first ||= text;
        rows.push(line);
      } else if (header.isComment && !hasOtherHeader && isOtherHeader(text, header)) {
        hasOtherHeader = true;
        warn(
          `line ${line}: ${quote(text)} is skipped as a comment, and the rows below it are read ` +
            `by the header in line ${header.line}. Split the file if their columns differ.`,
        );
      }
    },
    report(): void {
      if (rows.length === 0) return;
      warn(
        `${listLines(rows)}: skipped as a comment, as in ${quote(first)}. ` +
          'If it is a row, put quotes round its first cell.',
      );
    },
  };
}

/** Whether it has no more cells than the header, and a number under some numeric title. */
export function couldBeRow(text: string, header: Header): boolean {
  if (!looksLikeData(text, header.kind)) return false;
  const cells = splitRecord(text, header.delimiter) ?? [];
  const numeric = header.columns.filter(isNumeric).map(({ index }) => cells.at(index) ?? '');
  return (
    countFilled(cells) <= header.titles.length &&
    numeric.some((cell) => cell !== '') &&
    numeric.every((cell) => /^(?:[-+−(]*\.?\d\S*(?: \S+)?)?$/.test(cell))
  );
}

function isOtherHeader(text: string, header: Header): boolean {
  if (text.includes('=') || !mayBeHeader(text)) return false;
  const { columns } = bestReading(text, 0);
  const layout = (of: Header['columns']): string =>
    of.map(({ key, index, unit }) => [key, index, unit]).join();
  return kindOf(columns) !== undefined && layout(columns) !== layout(header.columns);
}

function listLines(lines: readonly number[]): string {
  if (lines.length === 1) return `line ${lines[0]}`;
  const more = lines.length - MAX_LISTED_LINES;
  return `lines ${lines.slice(0, MAX_LISTED_LINES).join(', ')}${more > 0 ? ` and ${more} more` : ''}`;
}
