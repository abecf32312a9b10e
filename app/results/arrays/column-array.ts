/** One column, gathered cell by cell into an array. */
import type { Cell, ColumnInfo } from '../../observables/common/column.js';
import { describeColumn, type Attributes } from './description.js';

/** In an integer array: the row is not finished, or has no such number. */
const ABSENT = -1;

export type Values = Float64Array | Int32Array | Int8Array | readonly string[];

export interface ColumnArray {
  readonly values: Values;
  readonly attributes: Attributes;
  set(index: number, cell: Cell): void;
}

export function columnArray(column: ColumnInfo, size: number): ColumnArray {
  const attributes = describeColumn(column);
  switch (column.type) {
    case 'real':
      return numbers(new Float64Array(size).fill(NaN), attributes);
    case 'count':
      return numbers(new Int32Array(size).fill(ABSENT), attributes);
    case 'flag':
      // This is how xarray stores booleans.
      return numbers(new Int8Array(size), { ...attributes, dtype: 'bool' });
    case 'text':
      return codes(size, attributes, column.words);
  }
}

/** For text that may hold blanks, and may differ in every row. */
export function textArray(column: ColumnInfo, size: number): ColumnArray {
  const values = new Array<string>(size).fill('');
  return {
    values,
    attributes: describeColumn(column),
    set(index, cell): void {
      values[index] = String(cell);
    },
  };
}

function numbers(values: Exclude<Values, readonly string[]>, attributes: Attributes): ColumnArray {
  return {
    values,
    attributes,
    set(index, cell): void {
      if (cell !== null) values[index] = Number(cell);
    },
  };
}

/** Positions in a list of words, as the CF conventions have it. With no fixed list, it is made here. */
function codes(size: number, attributes: Attributes, fixed?: readonly string[]): ColumnArray {
  const words = [...(fixed ?? [])];
  const values = new Int8Array(size).fill(ABSENT);
  return {
    values,
    get attributes(): Attributes {
      if (words.length === 0) return attributes;
      const flag_values = Int8Array.from(words.keys());
      return { ...attributes, flag_values, flag_meanings: words.join(' ') };
    },
    set(index, cell): void {
      const position = words.indexOf(String(cell));
      values[index] = position < 0 ? words.push(String(cell)) - 1 : position;
    },
  };
}
