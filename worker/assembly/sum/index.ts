// The Landau sum's entry points. The caller begins a task, writes its r, adds its columns, runs it
// and reads the result. docs/kernel.md explains the method.

import { putScalar } from '../lanes';
import { allocate, allocateZeros, arenaMark, create, releaseTo, resetArena } from './arena';
import { Axis } from './clusters';
import { DOUBLE, PAIRS, ROW_BYTES, STRIP, VECTOR } from './layout';
import { plantSeed, seedRow } from './seed';
import { Column, Strip } from './strip';
import { collect, slotBytes } from './sums';
import { Tree } from './tree';

/** The weights divide by η², so q = 0 is taken as this η. It changes no digit. */
const SMALLEST_ETA: f64 = 1e-60;

let axis = changetype<Axis>(0);
/** Holds every column of the task. */
let task = changetype<Strip>(0);

/** Returns where to write the r. */
export function begin(mu: f64, lmax: f64, hasBoundary: bool, rCount: i32, columnCount: i32): usize {
  resetArena();
  axis = create<Axis>();
  axis.count = rCount;
  axis.r = allocate(rCount * DOUBLE);
  task = emptyStrip(mu, lmax, hasBoundary, columnCount);
  return axis.r;
}

export function reserve(bytes: i32): usize {
  return allocateZeros(bytes);
}

/** `termsFrom` is the n of the first row of `terms`. */
export function addColumn(q: f64, nTo: i32, termsFrom: i32, values: usize, terms: usize): void {
  const column = create<Column>();
  column.eta = max((2 * q) / task.mu, SMALLEST_ETA);
  column.alpha = sqrt(column.eta);
  column.nTo = nTo;
  column.termsFrom = termsFrom;
  column.values = values;
  column.terms = terms;
  column.row = allocate(ROW_BYTES);
  column.multiplicity = allocate(PAIRS * VECTOR);
  column.boundary = allocate(PAIRS * VECTOR);
  plantSeed(column);
  task.append(column);
}

export function run(nFrom: i32): void {
  axis.plant();
  let nTo = nFrom;
  for (let c = 0; c < task.columns; c++) {
    const column = task.column(c);
    column.pooled = allocateZeros(axis.slots * slotBytes(true));
    nTo = max(nTo, column.nTo);
  }
  for (let first = nFrom; first < nTo; first += STRIP) sumStrip(first, min(STRIP, nTo - first));
  for (let c = 0; c < task.columns; c++) {
    const column = task.column(c);
    column.sums = column.pooled;
    collect(task, axis, column);
  }
}

function sumStrip(first: i32, count: i32): void {
  const mark = arenaMark();
  const strip = emptyStrip(task.mu, task.lmax, task.hasBoundary, task.columns);
  strip.first = first;
  strip.pairs = (count + 1) / 2;
  for (let c = 0; c < task.columns; c++) {
    if (task.column(c).nTo > first) join(strip, task.column(c));
  }
  Tree.sum(strip, axis);
  for (let c = 0; c < strip.columns; c++) {
    if (!strip.column(c).isPooled) collect(strip, axis, strip.column(c));
  }
  releaseTo(mark);
}

function join(strip: Strip, column: Column): void {
  seedRow(column, strip.first);
  for (let i = 0; i < STRIP; i++) {
    const n = strip.first + i;
    putScalar(column.multiplicity, i, n >= column.nTo ? 0 : n == 0 ? 1 : 2);
    putScalar(column.boundary, i, 0);
  }
  const hasTerms = column.termsFrom <= min(strip.last, column.nTo - 1);
  column.sums = hasTerms ? allocateZeros(axis.slots * slotBytes(false)) : column.pooled;
  strip.append(column);
}

function emptyStrip(mu: f64, lmax: f64, hasBoundary: bool, mostColumns: i32): Strip {
  const strip = create<Strip>();
  strip.mu = mu;
  strip.lmax = lmax;
  strip.hasBoundary = hasBoundary;
  strip.list = allocate(mostColumns * sizeof<usize>());
  return strip;
}
