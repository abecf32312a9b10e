/** Rows as CSV. A number is the shortest text that reads back exactly, and null is an empty cell. */
import { guardName } from '../../shared/scan/spreadsheet.js';
import type { Cell, Column } from '../observables/common/column.js';

type Readers<Source> = Readonly<Record<string, Pick<Column<Source>, 'of'>>>;

const CHUNK_LENGTH = 64 * 1024;
/** Enough for the fastest axis of most scans. A column with more values is not worth remembering. */
const MAX_REMEMBERED = 4096;

export function csvHeader(columns: Readers<never>): Buffer {
  return Buffer.from(`${Object.keys(columns).join()}\n`);
}

/** The lines below the header in UTF-8, many at a time. */
export function* csvChunks<Source>(
  columns: Readers<Source>,
  sources: Iterable<Source>,
): Generator<Buffer> {
  const writers = Object.values(columns).map(cellWriter);
  const cells = writers.map(() => '');
  let chunk = '';
  for (const source of sources) {
    for (let index = 0; index < cells.length; index++) cells[index] = writers[index](source);
    chunk += `${cells.join()}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield Buffer.from(chunk, 'latin1');
    chunk = '';
  }
  if (chunk !== '') yield Buffer.from(chunk, 'latin1');
}

/** The header and the lines of rows that are objects already. */
export function* csvOfRows(names: readonly string[], rows: Iterable<object>): Generator<Buffer> {
  const columns = Object.fromEntries(
    names.map((name) => [name, { of: (row: object): Cell => Reflect.get(row, name) as Cell }]),
  );
  yield csvHeader(columns);
  yield* csvChunks(columns, rows);
}

/** Printing a double is most of a row's cost, and a scan repeats its coordinates. */
function cellWriter<Source>(column: Readers<Source>[string]): (source: Source) => string {
  const known = new Map<Cell, string>();
  const last: { cell: Cell; text: string } = { cell: null, text: '' };
  return (source) => {
    const cell = column.of(source);
    if (cell === last.cell) return last.text;
    const isFull = known.size === MAX_REMEMBERED;
    const text = (isFull ? undefined : known.get(cell)) ?? format(cell);
    if (!isFull) known.set(cell, text);
    last.cell = cell;
    return (last.text = text);
  };
}

/** Only text needs encoding. A chunk has one character for each byte, and so is merely copied. */
function format(cell: Cell): string {
  if (typeof cell === 'string') return Buffer.from(textCell(cell)).toString('latin1');
  // JSON prints the same digits in half the time, but has no Infinity.
  if (Number.isFinite(cell)) return JSON.stringify(cell);
  return cell === null ? '' : String(cell);
}

/** Quotes keep the text from being split, or taken for a comment. */
export function textCell(text: string): string {
  const guarded = guardName(text);
  return /^[\p{L}\p{N}_.+-]*$/u.test(guarded) ? guarded : `"${guarded.replaceAll('"', '""')}"`;
}
