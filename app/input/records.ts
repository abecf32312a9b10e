import { CsvError, parse } from 'csv-parse/sync';

/** A space stands for any run of blanks. */
export const DELIMITERS = [',', ';', '\t', '|', ' '] as const;
export type Delimiter = (typeof DELIMITERS)[number];

/** What follows the # of a failed spreadsheet formula. Its row is a bad point, not a comment. */
const FORMULA_ERROR = String.raw`(?:DIV/0!|(?:VALUE|REF|NUM|NULL|SPILL|CALC)!|NAME\?|N/A)`;

/** The start of a comment line in a shell, Fortran, MATLAB or C++. */
export const COMMENT = new RegExp(String.raw`^\s*(?:#(?!${FORMULA_ERROR})#*|[!%]+(?!\S)|//)`);

/** Without the space it may also start a case name, so what follows it decides. */
export const TIGHT_COMMENT = /^\s*[!%]+/;

/** A quoted cell, or a word with any bracketed unit after it: `eB [GeV^2]`. */
const BLANK_SEPARATED = /"((?:[^"]|"")*)"|\S+(?:\s+[[(][^[\]()]*[\])](?!\S))?/g;

/** A cell that is wholly in quotes or starts with none, and the delimiter after it. */
const REGULAR_CELLS = new Map(
  DELIMITERS.map((mark) => [
    mark,
    new RegExp(`(?: *"([^"]*(?:""[^"]*)*)" *|((?!\\s*")[^${mark}]*))([${mark}]|$)`, 'y'),
  ]),
);

const OPEN_CELL = /^ *"[^"]*(?:""[^"]*)*$/;

/** The cells of a record, trimmed and unquoted. Undefined if a quotation is still open at its end. */
export function splitRecord(text: string, delimiter: Delimiter): string[] | undefined {
  if (delimiter === ' ' || !text.includes('"')) return splitLine(text, delimiter);
  const { cells, rest } = splitRegular(text, delimiter);
  if (rest === '') return cells;
  return OPEN_CELL.test(rest) ? undefined : splitIrregular(text, delimiter);
}

/** Quotes are heeded only where blanks part the cells. */
export function splitLine(line: string, delimiter: Delimiter): string[] {
  if (delimiter !== ' ') return splitAt(line, delimiter);
  if (!/["[(,;]/.test(line)) return line.match(/\S+/g) ?? [];
  return Array.from(line.matchAll(BLANK_SEPARATED), ([cell, quoted = cell.replace(/[,;]$/, '')]) =>
    quoted.replaceAll('""', '"').trim(),
  );
}

/** Twice as fast as `split` and `map`. */
function splitAt(line: string, delimiter: string): string[] {
  const cells: string[] = [];
  for (let start = 0, end = 0; end >= 0; start = end + 1) {
    end = line.indexOf(delimiter, start);
    cells.push(line.slice(start, end < 0 ? line.length : end).trim());
  }
  return cells;
}

/** Many programs quote a cell in every row, and the parser takes ten times as long over it. */
function splitRegular(text: string, delimiter: Delimiter): { cells: string[]; rest: string } {
  const pattern = REGULAR_CELLS.get(delimiter);
  const cells: string[] = [];
  let start = 0;
  while (pattern) {
    pattern.lastIndex = start;
    const match = pattern.exec(text);
    if (!match) break;
    cells.push((match.at(1)?.replaceAll('""', '"') ?? match[2]).trim());
    start = pattern.lastIndex;
    if (match[3] === '') break;
  }
  return { cells, rest: text.slice(start) };
}

function splitIrregular(text: string, delimiter: Delimiter): string[] | undefined {
  try {
    const [cells] = parse(text, {
      delimiter,
      record_delimiter: '\n',
      relax_quotes: true,
      trim: true,
    });
    return cells.map((cell) => cell.trim());
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}
