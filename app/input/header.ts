import { InputError } from '../../shared/text/errors.js';
import { closest, quote } from '../../shared/text/suggest.js';
import { missingColumns, recogniseColumns, type Column } from './columns.js';
import { COMMENT, DELIMITERS, TIGHT_COMMENT, forEachRecord, type Delimiter } from './records.js';

export interface Header {
  /** Counted from 1. */
  readonly line: number;
  readonly delimiter: Delimiter;
  readonly titles: readonly string[];
  readonly columns: readonly Column[];
  /** NumPy and gnuplot write the header as a comment. */
  readonly isComment: boolean;
}

// These bound the time that it takes to refuse a file with no header.
const MOST_LINES_BEFORE_DATA = 1000;
const MOST_CHARACTERS_BEFORE_DATA = 128 * 1024;

/**
 * The last line before the data that names μ, r and q: a title above it may name them too. A
 * comment counts only if no other line does.
 */
export function findHeader(lines: readonly string[]): Header {
  let header: Header | undefined;
  let nearest: Header | undefined;
  let characters = 0;
  for (const [index, text] of lines.slice(0, MOST_LINES_BEFORE_DATA).entries()) {
    characters += text.length;
    if (characters > MOST_CHARACTERS_BEFORE_DATA) break;
    const reading = bestReading(text, index + 1);
    if (missingColumns(reading.columns).length === 0) {
      if (!header || header.isComment || !reading.isComment) header = reading;
    } else if (header && !reading.isComment && looksLikeData(text)) {
      break;
    } else if (reading.columns.length > (nearest?.columns.length ?? 0)) {
      nearest = reading;
    }
  }
  if (!header) throw new InputError(describeMissing(nearest));
  return header;
}

/** The line split by the delimiter that reveals the most columns. */
function bestReading(text: string, line: number): Header {
  const isComment = COMMENT.test(text) || TIGHT_COMMENT.test(text);
  const bare = text
    .replace(COMMENT, '')
    .replace(TIGHT_COMMENT, '')
    .replace(/\s#\s.*/, '');
  // Tabs that only line columns up come in runs, and are read as blanks.
  const delimiters = DELIMITERS.filter((one) => one !== '\t' || !/\S\t\t+\S/.test(bare));
  return delimiters
    .map((delimiter) => {
      const titles = splitTitles(bare, delimiter);
      return { line, delimiter, titles, columns: recogniseColumns(titles), isComment };
    })
    .reduce((best, other) => (score(other) > score(best) ? other : best));
}

/** Blanks also split a title such as `my mu`, so they are the last resort. */
function score({ columns, delimiter }: Header): number {
  const isComplete = missingColumns(columns).length === 0;
  if (!isComplete) return columns.length;
  return delimiter === ' ' ? Number.MAX_SAFE_INTEGER : Infinity;
}

function splitTitles(text: string, delimiter: Delimiter): string[] {
  let titles: string[] = [];
  try {
    forEachRecord([text], 1, delimiter, (cells) => (titles = cells));
  } catch (error) {
    // A line with a stray quotation mark is a title, not the header.
    if (!(error instanceof InputError)) throw error;
  }
  return titles;
}

export function looksLikeData(text: string): boolean {
  return text.split(/[\s,;|]+/).filter((word) => /^"?[-+−]?\.?\d/.test(word)).length >= 3;
}

function describeMissing(nearest: Header | undefined): string {
  if (!nearest) return 'no line names the columns. Start the file with the line "mu,r,q".';
  const [keys] = missingColumns(nearest.columns);
  const known = nearest.columns.map(({ title }) => title);
  const misspelt = nearest.titles.find((title) => !known.includes(title) && closest(title, keys));
  const cure = misspelt ? `Is ${quote(misspelt)} misspelt?` : 'Add one.';
  return `line ${nearest.line}: there is no column ${keys.join(' or ')}. ${cure}`;
}
