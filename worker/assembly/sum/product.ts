// Weights depend on q and not on r, and level functions on r and not on q. Each is made once, and
// here they meet:  N0 takes a0·𝓕 − (n/η)·a1·𝓖,  N1 takes a1·(𝓕 − 𝓗),  and N2 takes a2·𝓕.

import { Axis, Cluster, R_NODES } from './clusters';
import { add, addProduct, at, mul, put, scalarAt, splat, sub } from './lanes';
import { BLOCK_BYTES, NODES, PAIR_BYTES, STREAM_BYTES, VECTOR, WEIGHTS_BYTES } from './layout';
import { FUNCTIONS_BYTES, evaluateLevels, imaginaryParts, realParts } from './level-functions';
import { Column, Strip } from './strip';
import { SUM_BYTES, sumsOf } from './sums';

/** A block whose moments are prepared. */
@unmanaged
export class Source {
  /** Those of the first column. The others follow at intervals of WEIGHTS_BYTES. */
  weights!: usize;
  /** Its thresholds lie between these. */
  lowest!: f64;
  highest!: f64;
}

/** Adds the block's part to each r of the cluster whose index is from `from` to `to`. */
export function addBlock(
  strip: Strip,
  axis: Axis,
  source: Source,
  cluster: Cluster,
  from: i32,
  to: i32,
): void {
  from = max(from, cluster.from);
  to = min(to, cluster.to);
  if (from >= to) return;
  const isWhole = from == cluster.from && to == cluster.to;
  if (!cluster.hasNodes) {
    for (let i = from; i < to; i++) addToSlot(strip, source, scalarAt(axis.r, i), i);
  } else if (isWhole && cluster.isClearOf(source.lowest, source.highest)) {
    for (let k = 0; k < R_NODES; k++)
      addToSlot(strip, source, cluster.node(k), cluster.firstSlot + k);
  } else {
    addBlock(strip, axis, source, cluster.left, from, to);
    addBlock(strip, axis, source, cluster.right, from, to);
  }
}

function addToSlot(strip: Strip, source: Source, r: f64, slot: i32): void {
  // The margin covers the rounding of the threshold.
  const mayBeOpen = r > source.lowest * (1 - 1e-12);
  evaluateLevels(strip, r, mayBeOpen);
  for (let c = 0; c < strip.columns; c++) {
    const column = strip.column(c);
    if (!column.isAwake) continue;
    const weights = source.weights + c * WEIGHTS_BYTES;
    multiply(column, strip.pairs, weights, realParts, sumsOf(column, slot, false));
    if (mayBeOpen)
      multiply(column, strip.pairs, weights, imaginaryParts, sumsOf(column, slot, true));
  }
}

function multiply(column: Column, pairs: i32, weights: usize, functions: usize, sums: usize): void {
  const zero = splat(0);
  const overEta = splat(1 / column.eta);
  const isPooled = column.isPooled;
  let n0 = zero;
  let tilt = zero;
  let n1 = zero;
  let n2 = zero;
  for (let pair = 0; pair < pairs; pair++) {
    let weight = weights + pair * PAIR_BYTES;
    let value = functions + pair * FUNCTIONS_BYTES;
    const end = value + NODES * VECTOR;
    do {
      const f = v128.load(value);
      const a1 = v128.load(weight, STREAM_BYTES);
      n0 = addProduct(n0, f, v128.load(weight));
      tilt = addProduct(tilt, a1, v128.load(value, BLOCK_BYTES));
      n1 = addProduct(n1, a1, v128.load(value, 2 * BLOCK_BYTES));
      n2 = addProduct(n2, f, v128.load(weight, 2 * STREAM_BYTES));
      weight += VECTOR;
      value += VECTOR;
    } while (value < end);
    if (isPooled && pair < pairs - 1) continue;
    put(sums, 0, add(at(sums, 0), sub(n0, mul(overEta, tilt))));
    put(sums, 1, add(at(sums, 1), n1));
    put(sums, 2, add(at(sums, 2), n2));
    sums += SUM_BYTES;
    n0 = tilt = n1 = n2 = zero;
  }
}
