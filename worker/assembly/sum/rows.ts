// Below its turning point φ is far too small for a double. A column there is asleep: it runs the
// recurrence on rescaled values and gives no weights, until they have grown enough to count.

import { at, first, mul, put, scalarAt, second, splat } from '../lanes';
import { table } from './arena';
import { ROW, ROW_BYTES, STRIP, WIDEST_CELL } from './layout';
import { copyRow, recur } from './recurrence';
import { seedRow, seedRowFromBelow } from './seed';
import { Column, Strip } from './strip';

/** Imaginary parts leave out the levels whose φ is below 2 to this power: weights below 1e-100. */
const IMAGINARY_EXPONENT: f64 = -166;
/** Real parts have an absolute error, and leave out weights below 2e-22. */
const REAL_EXPONENT: f64 = -36;
/** The n-stop test looks at terms as small as 1e-28, and these leave out weights below 1e-45. */
const TERM_EXPONENT: f64 = -75;

/** Rows are rescaled by their largest value, so one that is smaller than this may have lost digits. */
const SMALLEST_HANDED_ON: f64 = 1e-150;

/** φ grows by less than 2^28 a step, so it cannot overflow in this many. */
const MAX_STEPS_ASLEEP = 32;

/** The row of the level before `rows`. */
const rowBefore = table((WIDEST_CELL + 1) * ROW_BYTES);
export const rows = rowBefore + ROW_BYTES;

/**
 * Begins a strip at ℓ = 0, or at the level where the strip before it woke if all below is smaller
 * still. That costs N2 a digit, which only a truncated sum can spare.
 */
export function beginRows(strip: Strip, column: Column): void {
  const turningPoint = column.eta + 2 * sqrt(column.eta * column.wakingLevel);
  const size = abs(column.handedOn);
  const isSmall = size > SMALLEST_HANDED_ON && exponentOf(size) < realExponent(column);
  if (
    strip.hasBoundary &&
    column.isAwake &&
    column.wakingLevel > 0 &&
    strip.first > turningPoint + 1 &&
    isSmall
  ) {
    seedRowFromBelow(column, strip.first, column.wakingLevel - 1, column.handedOn);
    column.firstLevel = <i32>column.wakingLevel;
  } else {
    seedRow(column, strip.first);
    column.firstLevel = 0;
  }
  column.isAwake = false;
  column.isFaint = true;
}

/** Fills `rowBefore` and `count` of `rows`, unless the column sleeps through them all. */
export function advance(strip: Strip, column: Column, from: i32, count: i32): void {
  let slept = min(count, max(0, column.firstLevel - from));
  while (slept < count && !column.isAwake) {
    const nap = min(count - slept, MAX_STEPS_ASLEEP);
    if (sleep(strip, column, from + slept, nap)) slept += nap;
  }
  if (!column.isAwake) return;
  if (slept > 0 || from == 0) memory.fill(rowBefore, 0, (slept + 1) * ROW_BYTES);
  else copyRow(rowBefore, column.row);
  recur(column, from + slept, count - slept, rows + slept * ROW_BYTES);
  if (column.isFaint) {
    column.isFaint = exponentOfLargest(column.row, strip.pairs + 1) < realExponent(column);
  }
}

function realExponent(column: Column): f64 {
  return column.isPooled ? REAL_EXPONENT : TERM_EXPONENT;
}

/** Passes over `count` levels, or else wakes the column at their start and returns false. */
function sleep(strip: Strip, column: Column, from: i32, count: i32): bool {
  const isOpen = strip.threshold(strip.first, from - 1) < strip.highestR;
  const waking = isOpen ? IMAGINARY_EXPONENT : realExponent(column);
  const size = exponentOfLargest(column.row, strip.pairs + 1);
  rescale(column, column.exponent + size);
  copyRow(rowBefore, column.row);
  if (column.exponent < waking) {
    recur(column, from, count, rows);
    const grown = exponentOfLargest(column.row, strip.pairs + 1);
    if (column.exponent + grown < waking) return true;
  }
  copyRow(column.row, rowBefore);
  rescale(column, 0);
  column.isAwake = true;
  column.wakingLevel = from;
  column.handedOn = scalarAt(column.row, STRIP);
  return false;
}

function exponentOfLargest(row: usize, vectors: i32): f64 {
  let largest = splat(0);
  for (let i = 0; i < vectors; i++) largest = f64x2.pmax(largest, f64x2.abs(at(row, i)));
  return exponentOf(max(first(largest), second(largest)));
}

function exponentOf(size: f64): f64 {
  return <f64>(<i32>(reinterpret<u64>(size) >> 52) - 1023);
}

function rescale(column: Column, exponent: f64): void {
  const factor = splat(NativeMath.scalbn(1, <i32>(column.exponent - exponent)));
  for (let i = 0; i < ROW / 2; i++) put(column.row, i, mul(at(column.row, i), factor));
  column.exponent = exponent;
}
