// What the level functions need of a node, whatever r is. With y = 1 − v² and S₀ = S(v; r = 0),
//
//   s₊·F = Σ j_k·(r/s₊)^k,     j_k = s₊^(k+1) ∫ dv y^k/S₀^(k+1),
//
// and with β = s₋/s₊ the moments obey  (k+1)·β·j_(k+1) = (k+½)(1+β)·j_k − k·j_(k−1).

import { add, addProduct, at, choose, div, mul, put, scalarAt, splat, square, sub } from '../lanes';
import { table } from './arena';
import { log1p } from './elementary';
import { BLOCK_BYTES, NODES, PAIRS } from './layout';
import { Strip } from './strip';

export const MOMENTS = 28;

// The fields of a pair of n. Each has one vector for each node.
export const LEVEL = 0;
/** m₁m₂ = s₊ − s₋, where m₁ and m₂ are the two effective masses. */
export const GAP = 1 * BLOCK_BYTES;
export const THRESHOLD = 2 * BLOCK_BYTES;
export const OVER_THRESHOLD = 3 * BLOCK_BYTES;
export const BETA = 4 * BLOCK_BYTES;
export const MOMENT = 5 * BLOCK_BYTES;
const RECORD_BYTES = MOMENT + (MOMENTS + 1) * BLOCK_BYTES;

/** The recurrence loses a factor 1/β a step upwards, and forgets its start as β^k downwards. */
const UPWARDS_FROM: f64 = 0.25;

const records = table(PAIRS * RECORD_BYTES);
const zeroth = table(BLOCK_BYTES);
const upwards = table((MOMENTS + 1) * BLOCK_BYTES);

export function recordOf(pair: i32): usize {
  return records + pair * RECORD_BYTES;
}

/** `levels` holds the ℓ of each node, in rising order. */
export function prepareThresholds(strip: Strip, levels: usize): void {
  for (let pair = 0; pair < strip.pairs; pair++) {
    preparePair(recordOf(pair), mul(strip.n(pair), splat(strip.mu)), strip.mu, levels);
  }
}

export function prepareMoments(strip: Strip, largestX: f64): void {
  for (let pair = 0; pair < strip.pairs; pair++) {
    const record = recordOf(pair);
    takeZeroth(record, mul(strip.n(pair), splat(strip.mu)), strip.mu);
    // β falls with ℓ, so the nodes that go upwards come first.
    let onlyUp = 0;
    let someUp = 0;
    for (let node = 0; node < NODES; node++) {
      const isUp = f64x2.gt(at(record + BETA, node), splat(UPWARDS_FROM));
      if (i64x2.all_true(isUp)) onlyUp = node + 1;
      if (v128.any_true(isUp)) someUp = node + 1;
    }
    recurDown(record, onlyUp);
    recurUp(record, someUp);
  }
}

function preparePair(record: usize, b: v128, mu: f64, levels: usize): void {
  for (let node = 0; node < NODES; node++) {
    const l = scalarAt(levels, node);
    const low = splat(1 + 2 * l * mu);
    const gap = f64x2.sqrt(mul(low, add(low, add(b, b))));
    const threshold = mul(splat(0.5), add(add(low, b), gap));
    const inverse = div(splat(1), threshold);
    put(record + LEVEL, node, splat(l));
    put(record + GAP, node, gap);
    put(record + THRESHOLD, node, threshold);
    put(record + OVER_THRESHOLD, node, inverse);
    put(record + BETA, node, square(mul(mul(splat(0.5), b), inverse)));
  }
}

function takeZeroth(record: usize, b: v128, mu: f64): void {
  for (let node = 0; node < NODES; node++) {
    const low = addProduct(splat(1), splat(2 * mu), at(record + LEVEL, node));
    const threshold = at(record + THRESHOLD, node);
    const ratio = f64x2.pmax(div(add(b, b), low), splat(1e-30));
    put(
      zeroth,
      node,
      div(mul(add(threshold, threshold), inline.always(log1p(ratio))), mul(low, ratio)),
    );
  }
}

/** Miller's method: start from a guess, recur down, and scale to the known j₀. */
function recurDown(record: usize, fromNode: i32): void {
  const j = record + MOMENT;
  for (let node = fromNode; node < NODES; node++) {
    put(j, MOMENTS * NODES + node, splat(1 - 0.5 / MOMENTS));
    put(j, (MOMENTS - 1) * NODES + node, splat(1));
  }
  for (let k = MOMENTS - 1; k > 0; k--) {
    const own = splat((k + 0.5) / k);
    const next = splat((k + 1.0) / k);
    for (let node = fromNode; node < NODES; node++) {
      const index = k * NODES + node;
      const term = mul(own, at(j, index));
      const rest = mul(at(record + BETA, node), sub(term, mul(next, at(j, index + NODES))));
      put(j, index - NODES, add(term, rest));
    }
  }
  for (let node = fromNode; node < NODES; node++) {
    const scale = div(at(zeroth, node), at(j, node));
    for (let index = node; index < MOMENTS * NODES; index += NODES)
      put(j, index, mul(at(j, index), scale));
  }
}

function recurUp(record: usize, toNode: i32): void {
  const one = splat(1);
  const overBeta = upwards + MOMENTS * BLOCK_BYTES;
  for (let node = 0; node < toNode; node++) {
    const inverse = div(one, f64x2.pmax(at(record + BETA, node), splat(UPWARDS_FROM)));
    const j0 = at(zeroth, node);
    put(overBeta, node, inverse);
    put(upwards, node, j0);
    put(upwards, NODES + node, sub(mul(mul(splat(0.5), add(one, inverse)), j0), inverse));
  }
  for (let k = 1; k < MOMENTS - 1 && toNode > 0; k++) {
    const own = splat((k + 0.5) / (k + 1));
    const before = splat(<f64>k / (k + 1));
    for (let node = 0; node < toNode; node++) {
      const index = k * NODES + node;
      const term = mul(own, at(upwards, index));
      const rest = mul(at(overBeta, node), sub(term, mul(before, at(upwards, index - NODES))));
      put(upwards, index + NODES, add(term, rest));
    }
  }
  const j = record + MOMENT;
  for (let node = 0; node < toNode; node++) {
    const isUp = f64x2.gt(at(record + BETA, node), splat(UPWARDS_FROM));
    for (let index = node; index < MOMENTS * NODES; index += NODES) {
      put(j, index, choose(isUp, at(upwards, index), at(j, index)));
    }
  }
}
