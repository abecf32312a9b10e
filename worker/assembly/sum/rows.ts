// Below its turning point φ is far too small for a double. A column there is asleep: it runs the
// recurrence on rescaled values and gives no weights, until they have grown enough to count.

import { at, mul, put, splat } from '../lanes';
import { table } from './arena';
import { NARROWEST_CELL, ROW, ROW_BYTES, WIDEST_CELL } from './layout';
import { copyRow, recur } from './recurrence';
import { Column, Strip } from './strip';

/** A column wakes when φ passes 2 to this power, so weights below 1e-100 are left out. */
const WAKING_EXPONENT: f64 = -166;

/** The row of the level before `rows`. */
const rowBefore = table((WIDEST_CELL + 1) * ROW_BYTES);
export const rows = rowBefore + ROW_BYTES;

/** Fills `rowBefore` and `count` of `rows`, unless the column sleeps through them all. */
export function advance(strip: Strip, column: Column, from: i32, count: i32): void {
  // φ grows by less than 2^28 a step, so it cannot overflow within a nap.
  const nap = min(count, NARROWEST_CELL);
  let slept = 0;
  while (slept < count && !column.isAwake) {
    if (sleep(strip, column, from + slept, nap)) slept += nap;
  }
  if (!column.isAwake) return;
  if (slept > 0 || from == 0) memory.fill(rowBefore, 0, (slept + 1) * ROW_BYTES);
  else copyRow(rowBefore, column.row);
  recur(column, from + slept, count - slept, rows + slept * ROW_BYTES);
}

/** Passes over `count` levels, or else wakes the column at their start and returns false. */
function sleep(strip: Strip, column: Column, from: i32, count: i32): bool {
  const size = exponentOfLargest(column.row, strip.pairs + 1);
  rescale(column, column.exponent + size);
  copyRow(rowBefore, column.row);
  if (column.exponent < WAKING_EXPONENT) {
    recur(column, from, count, rows);
    const grown = exponentOfLargest(column.row, strip.pairs + 1);
    if (column.exponent + grown < WAKING_EXPONENT) return true;
  }
  copyRow(column.row, rowBefore);
  rescale(column, 0);
  column.isAwake = true;
  column.wakingLevel = from;
  return false;
}

function exponentOfLargest(row: usize, vectors: i32): f64 {
  let largest = splat(0);
  for (let i = 0; i < vectors; i++) largest = f64x2.pmax(largest, f64x2.abs(at(row, i)));
  const size = max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
  return <f64>(<i32>(reinterpret<u64>(size) >> 52) - 1023);
}

function rescale(column: Column, exponent: f64): void {
  const factor = splat(NativeMath.scalbn(1, <i32>(column.exponent - exponent)));
  for (let i = 0; i < ROW / 2; i++) put(column.row, i, mul(at(column.row, i), factor));
  column.exponent = exponent;
}
