import { InputError } from '../../shared/text/errors.js';
import { LIMITS } from '../../shared/physics/limits.js';
import { within } from '../../shared/scan/keys.js';
import { resolvePoint, type Point } from '../../shared/scan/point.js';
import { unguardName } from '../../shared/scan/spreadsheet.js';
import { splitNumber } from '../../shared/units/number.js';
import type { Column } from './columns.js';
import { detectDecimalMark, withDecimalPoint, type DecimalMark } from './decimal-mark.js';
import { readTable, type Table } from './table.js';
import { nameOf, readText } from './text-file.js';

const OPTIONAL: readonly string[] = ['name', 'lmax', 'particle', 'mass', 'charge', 'colours'];

/** The points of a table in a file, or in standard input if `path` is `-`, in their order. */
export async function readPoints(path: string): Promise<Point[]> {
  const text = await readText(path, LIMITS.fileBytes);
  return within(nameOf(path), () => parsePoints(text));
}

export function parsePoints(text: string): Point[] {
  const table = readTable(text);
  const mark = detectDecimalMark(numericCells(table), table.delimiter);
  const points = table.rows.map(({ line, cells }) =>
    within(`line ${line}`, () => readPoint(cells, table.columns, mark)),
  );
  return endsInTotal(points) ? points.slice(0, -1) : points;
}

/** A spreadsheet's row of totals: the last, called so, and with the sum of the others' μ. */
function endsInTotal(points: readonly Point[]): boolean {
  const { name = '', mu } = points[points.length - 1];
  if (points.length < 3 || !/^(?:grand )?(?:totals?|sum):?$/i.test(name)) return false;
  const sum = points.slice(0, -1).reduce((total, point) => total + point.mu, 0);
  return Math.abs(sum - mu) < 1e-6 * mu;
}

function readPoint(cells: readonly string[], columns: readonly Column[], mark: DecimalMark): Point {
  const description: Partial<Record<Column['key'], string>> = {};
  for (const [index, column] of columns.entries()) {
    const { key } = column;
    const cell = cells[index];
    if (cell !== '') description[key] = readCell(cell, column, mark);
    else if (!OPTIONAL.includes(key)) throw new InputError(`${key} is empty. Give it a value.`);
  }
  return resolvePoint(description);
}

function readCell(cell: string, column: Column, mark: DecimalMark): string {
  if (!isNumeric(column)) return unguardName(cell);
  const { key, unit } = column;
  const value = withDecimalPoint(cell, key, mark);
  return unit && splitNumber(value, key).rest === '' ? `${value} ${unit}` : value;
}

function isNumeric({ key }: Column): boolean {
  return key !== 'name' && key !== 'particle';
}

function* numericCells({ columns, rows }: Table): Iterable<string> {
  for (const [index, column] of columns.entries()) {
    if (isNumeric(column)) for (const { cells } of rows) yield cells[index];
  }
}
