import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../../shared/text/errors.js';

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

type Visitor = (cells: string[], line: number) => void;

/** Hands each record that is not a comment line to `visit`, with its cells trimmed and unquoted. */
export function forEachRecord(
  lines: readonly string[],
  firstLine: number,
  delimiter: Delimiter,
  visit: Visitor,
): void {
  const kept = lines.map((line) => (COMMENT.test(line) ? '' : line));
  if (delimiter !== ' ' && kept.some((line) => line.includes('"'))) {
    forEachQuotedRecord(kept.join('\n'), firstLine, delimiter, visit);
    return;
  }
  // With no quotes a line is a record, and splitting it is several times faster than parsing it.
  for (const [index, line] of kept.entries()) {
    if (line !== '') visit(splitLine(line, delimiter), firstLine + index);
  }
}

export function splitLine(line: string, delimiter: Delimiter): string[] {
  if (delimiter !== ' ') return line.split(delimiter).map((cell) => cell.trim());
  return Array.from(line.matchAll(BLANK_SEPARATED), ([cell, quoted = cell.replace(/[,;]$/, '')]) =>
    quoted.replaceAll('""', '"').trim(),
  );
}

function forEachQuotedRecord(
  text: string,
  firstLine: number,
  delimiter: string,
  visit: Visitor,
): void {
  let linesRead = 0;
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      trim: true,
      on_record: (cells, { lines }) => {
        linesRead = lines;
        visit(
          cells.map((cell) => cell.trim()),
          firstLine + lines - 1,
        );
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(`line ${firstLine + linesRead}: a quotation mark (") has no partner.`);
  }
}
