// The summed tail: every level with ℓ > ℓmax, whatever its ℓ′. For each ℓ and v the sum over ℓ′ has a
// closed form, which is smooth in both, so a few hundred nodes stand for all of these levels.

import { addProduct, at, mul, put, scalarAt, splat, square, sub } from '../lanes';
import { table } from './arena';
import { Axis, Cluster, R_NODES } from './clusters';
import { EndlessRule } from './endless';
import { DOUBLE, VECTOR } from './layout';
import { gaussWeight, legendrePoints } from './nodes';
import { sumOverN } from './resolvent';
import { Column, Strip } from './strip';
import { SUM_BYTES, partOf, sumsOf } from './sums';

const GAUSS_NODES = 10;
const CORRECTIONS = 4;
const LEVELS = GAUSS_NODES + 2 * CORRECTIONS;
const overL = new EndlessRule(GAUSS_NODES, CORRECTIONS);
const levels = table(LEVELS * DOUBLE);
const counts = table(LEVELS * DOUBLE);

/** For each two neighbouring nodes in v: their v, then their weights. */
const V_NODES = 28;
const overV = table(V_NODES * VECTOR);
placeV();

const integrands = table(SUM_BYTES);
const atZero = table(SUM_BYTES);
const atR = table(SUM_BYTES);

function placeV(): void {
  const v = legendrePoints(V_NODES);
  for (let k = 0; k < V_NODES; k += 2) {
    put(overV, k, f64x2(v[k], v[k + 1]));
    put(overV, k + 1, f64x2(gaussWeight(V_NODES, v[k]), gaussWeight(V_NODES, v[k + 1])));
  }
}

/** Adds the tail to the column's sums. No r may be zero. */
export function addTail(task: Strip, axis: Axis, column: Column): void {
  overL.place(task.lmax + 1, levels, counts);
  integrate(task.mu, column.eta, 0, atZero);
  reach(task, axis, axis.root, column);
}

function reach(task: Strip, axis: Axis, cluster: Cluster, column: Column): void {
  if (!cluster.hasNodes) {
    for (let i = cluster.from; i < cluster.to; i++) reachSlot(task, column, i, scalarAt(axis.r, i));
  } else if (cluster.isClearOf(lowestThreshold(task, column), Infinity)) {
    for (let k = 0; k < R_NODES; k++)
      reachSlot(task, column, cluster.firstSlot + k, cluster.node(k));
  } else {
    reach(task, axis, cluster.left, column);
    reach(task, axis, cluster.right, column);
  }
}

/** That of the lowest ℓ′ with any weight, (√ℓ − √η)². */
function lowestThreshold(task: Strip, column: Column): f64 {
  const roots = 2 * sqrt(scalarAt(levels, 0)) - column.alpha;
  return (task.mu * roots * roots) / 2;
}

function reachSlot(task: Strip, column: Column, slot: i32, r: f64): void {
  integrate(task.mu, column.eta, r, atR);
  const sums = sumsOf(column, partOf(slot, false));
  const unit = splat(1 / (task.mu * r));
  for (let j = 0; j < 3; j++) {
    put(sums, j, addProduct(at(sums, j), unit, sub(at(atR, j), at(atZero, j))));
  }
}

/** Before the subtraction at r = 0 the sum diverges, so only differences of these mean anything. */
function integrate(mu: f64, eta: f64, r: f64, sums: usize): void {
  memory.fill(sums, 0, SUM_BYTES);
  for (let node = 0; node < LEVELS; node++) {
    const l = scalarAt(levels, node);
    let n0 = splat(0);
    let n1 = n0;
    let n2 = n0;
    for (let k = 0; k < V_NODES; k += 2) {
      const v = at(overV, k);
      const energy = sub(splat(1 / mu + 2 * l), mul(sub(splat(1), square(v)), splat(r / mu)));
      sumOverN(eta, l, v, energy, integrands);
      n0 = addProduct(n0, at(overV, k + 1), at(integrands, 0));
      n1 = addProduct(n1, at(overV, k + 1), at(integrands, 1));
      n2 = addProduct(n2, at(overV, k + 1), at(integrands, 2));
    }
    const count = splat(scalarAt(counts, node));
    put(sums, 0, addProduct(at(sums, 0), count, n0));
    put(sums, 1, addProduct(at(sums, 1), count, n1));
    put(sums, 2, addProduct(at(sums, 2), count, n2));
  }
}
