/** The cells of a row, as the values of a description. */
import { checkPlainCharge } from '../../shared/scan/keys.js';
import { unguardName } from '../../shared/scan/spreadsheet.js';
import { InputError } from '../../shared/text/errors.js';
import { isCapitalQ } from '../../shared/text/mapping.js';
import { quote } from '../../shared/text/suggest.js';
import { plainNumber, shiftDecimalPoint } from '../../shared/units/decimal.js';
import { splitNumber, splitScale, type Value } from '../../shared/units/number.js';
import { withDecimalPoint, type DecimalMark } from './decimal-mark.js';
import { isNumeric, type Column, type ColumnKey } from './titles.js';

export type Values = Partial<Record<ColumnKey, Value>>;
export type RowReader<T> = (cells: readonly string[]) => T;

const OPTIONAL: readonly ColumnKey[] = ['name', 'lmax', 'particle', 'mass', 'charge', 'colours'];

export function valuesReader(columns: readonly Column[], mark: DecimalMark): RowReader<Values> {
  const readers = columns.map((column) => ({ key: column.key, read: cellReader(column, mark) }));
  return (cells) => {
    const values: Values = {};
    for (const { key, read } of readers) {
      const value = read(cells);
      if (value !== undefined) values[key] = value;
      else if (!OPTIONAL.includes(key)) throw new InputError(`${key} is empty. Give it a value.`);
    }
    return values;
  };
}

/** Gives undefined for an empty cell. */
export function cellReader(column: Column, mark: DecimalMark): RowReader<Value | undefined> {
  const read = isNumeric(column) ? numberReader(column, mark) : unguardName;
  let lastCell = '';
  let lastValue: Value | undefined;
  return (cells) => {
    const cell = cells[column.index] ?? '';
    if (cell !== lastCell) {
      lastValue = cell === '' ? undefined : read(cell);
      lastCell = cell;
    }
    return lastValue;
  };
}

function numberReader(column: Column, mark: DecimalMark): (cell: string) => Value {
  const { key, unit, word } = column;
  const withUnit = unit ? unitWriter(column, unit) : undefined;
  const isDoubtfulCharge = key === 'charge' && isCapitalQ(word);
  return (cell) => {
    const plain = mark === '.' ? plainNumber(cell) : NaN;
    const isPlain = Number.isFinite(plain);
    const value = isPlain ? cell : withDecimalPoint(cell, key, mark);
    if (isDoubtfulCharge) checkPlainCharge(value);
    if (withUnit) return withUnit(value, isPlain);
    return isPlain ? plain : value;
  };
}

/** Under `B [1e12 G]`, the cell `2.5` becomes `2.5e12 G`, with the bits that this would have if typed. */
function unitWriter(
  { key, title }: Column,
  unit: string,
): (value: string, isPlain: boolean) => string {
  const scale = splitScale(unit);
  const [digits, power] = scale.number.toExponential().split('e').map(Number);
  return (value, isPlain) => {
    if (isPlain && scale.number === 1) return `${value} ${scale.rest}`;
    const { number, rest } = splitNumber(value, key);
    if (rest === '') return `${shiftDecimalPoint(number * digits, power)} ${scale.rest}`;
    if (scale.number === 1) return value;
    throw new InputError(
      `${key} ${quote(value)} has a unit, and its title ${quote(title)} a factor. Remove one.`,
    );
  };
}
