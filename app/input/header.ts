import { InputError } from '../../shared/text/errors.js';
import { plainKey } from '../../shared/text/mapping.js';
import { closest, quote } from '../../shared/text/suggest.js';
import { COMMENT, DELIMITERS, TIGHT_COMMENT, splitRecord, type Delimiter } from './records.js';
import type { Text } from './text-file.js';
import {
  REQUIRED,
  kindOf,
  missingColumns,
  recogniseColumns,
  wordOf,
  type Column,
  type Kind,
} from './titles.js';

/** A line, read as if it were the header. */
export interface Reading {
  /** Counted from 1. */
  readonly line: number;
  readonly delimiter: Delimiter;
  readonly titles: readonly string[];
  readonly columns: readonly Column[];
  /** NumPy and gnuplot write the header as a comment. */
  readonly isComment: boolean;
}

export interface Header extends Reading {
  readonly kind: Kind;
}

// These bound the time that it takes to refuse a file with no header.
const MAX_LINES_BEFORE_DATA = 1000;
const MAX_CHARACTERS_BEFORE_DATA = 128 * 1024;

/** The lines among which the header must be. */
export function firstLines(text: Text): string[] {
  let start = '';
  for (const piece of text) {
    start += piece;
    if (start.length > MAX_CHARACTERS_BEFORE_DATA) break;
  }
  return start.slice(0, MAX_CHARACTERS_BEFORE_DATA).split('\n', MAX_LINES_BEFORE_DATA);
}

/** The last line before the data that names all that a point needs: a title above it may do so too. */
export function findHeader(lines: readonly string[]): Header | undefined {
  let header: Header | undefined;
  for (const [index, text] of lines.entries()) {
    const reading = mayBeHeader(text) ? bestReading(text, index + 1) : undefined;
    const kind = reading && kindOf(reading.columns);
    if (kind) {
      if (!header || replaces({ ...reading, kind }, header)) header = { ...reading, kind };
    } else if (header && !isComment(text) && looksLikeData(text, header.kind)) {
      break;
    }
  }
  return header;
}

/** A comment counts only if no other line does, or if the other is prose about energy and field. */
function replaces(later: Header, earlier: Header): boolean {
  if (!later.isComment) return true;
  if (later.kind === earlier.kind) return earlier.isComment;
  return later.kind === 'points' && (earlier.isComment || earlier.delimiter === ' ');
}

/** A quick test: every header has mu, B or field. */
export function mayBeHeader(text: string): boolean {
  return /mu|μ|b|field/.test(plainKey(text));
}

export function isComment(text: string): boolean {
  return COMMENT.test(text) || TIGHT_COMMENT.test(text);
}

/** The line split by the delimiter that reveals the most columns. */
export function bestReading(text: string, line: number): Reading {
  const bare = text
    .replace(COMMENT, '')
    .replace(TIGHT_COMMENT, '')
    .replace(/\s#\s.*/, '');
  // Tabs that only line columns up come in runs, and are read as blanks.
  const delimiters = DELIMITERS.filter((one) => one !== '\t' || !/\S\t\t+\S/.test(bare));
  return delimiters
    .map((delimiter) => {
      // A line with a stray quotation mark is a title, not the header.
      const titles = splitRecord(bare, delimiter) ?? [];
      return {
        line,
        delimiter,
        titles,
        columns: recogniseColumns(titles),
        isComment: isComment(text),
      };
    })
    .reduce((best, other) => (score(other) > score(best) ? other : best));
}

/** Blanks also split a title such as `my mu`, so they are the last resort. */
function score({ columns, delimiter }: Reading): number {
  if (!kindOf(columns)) return columns.length;
  return delimiter === ' ' ? Number.MAX_SAFE_INTEGER : Infinity;
}

export function looksLikeData(text: string, kind: Kind): boolean {
  const numbers = text.split(/[\s,;|]+/).filter((word) => /^"?[-+−]?\.?\d/.test(word));
  return numbers.length >= REQUIRED[kind].length;
}

/** Why none of these lines is a header. */
export function missingHeader(lines: readonly string[]): InputError {
  const { line, titles, columns } = lines
    .map((text, index) => bestReading(text, index + 1))
    .reduce((best, other) => (other.columns.length > best.columns.length ? other : best));
  if (columns.length === 0) {
    return new InputError(
      'no line names the columns. Start the file with the line "mu,r,q", or for photons ' +
        '"B [G],energy [MeV]".',
    );
  }
  const has = (...keys: string[]): boolean => columns.some(({ key }) => keys.includes(key));
  const isPhotons = has('energy', 'angle') && !has('r', 'kpar2');
  const [keys] = missingColumns(columns, isPhotons ? 'photons' : 'points');
  const known = columns.map(({ title }) => title);
  const misspelt = titles.find((title) => !known.includes(title) && closest(wordOf(title), keys));
  const cure = misspelt ? `Is ${quote(misspelt)} misspelt?` : 'Add one.';
  return new InputError(`line ${line}: there is no column ${keys.join(' or ')}. ${cure}`);
}
