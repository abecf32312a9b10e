// The weights of a block far from every singularity. Most levels pass through here, so only one
// quantity is folded, P = φ², and the three weights are made from it at the nodes. With
// Δ(n, ℓ) = P(n, ℓ−1) − P(n, ℓ), the recurrence turns the product in a2 into squares:
//
//   a0 = P(n−1) + P(n+1) + Δ(n+1)     a1 = 2P(n) + Δ(n)
//   a2 = (8ℓ/η)·[P(n+1) + Δ(n+1)] + (4n/η)·P(n) − (4n/η²)·[(n+1)·P(n+1) − ℓ·Δ(n+1)]

import { add, addProduct, at, mul, put, splat, square, sub } from '../lanes';
import { table } from './arena';
import { Fold } from './fold';
import {
  BLOCK_BYTES,
  CELLS,
  CELL_NODES,
  NARROWEST_CELL,
  NODES,
  PAIR_BYTES,
  ROW,
  ROW_BYTES,
  VECTOR,
  WIDEST_CELL,
} from './layout';
import { putWeights } from './leaf-weights';
import { evenPoints, lagrange, lagrangeDifference, legendrePoints, repeated } from './nodes';
import { copyRow } from './recurrence';
import { advance, rows } from './rows';
import { Column, Strip } from './strip';

export const blockNodes = legendrePoints(NODES);
const cellNodes = legendrePoints(CELL_NODES);
const cellsToBlock = new Fold(repeated(cellNodes, CELLS), blockNodes);

const CELL_BYTES = CELL_NODES * VECTOR;
/** P at the nodes of the cells, and P and Δ at those of the block. By pair of rows, then by node. */
const inCells = table((ROW / 2) * CELLS * CELL_BYTES);
const squares = table((ROW / 2) * BLOCK_BYTES);
const differences = table((ROW / 2) * BLOCK_BYTES);
const rowBeforeBlock = table(ROW_BYTES);

/** What depends on the width of the cells. */
class Width {
  readonly levelsToCell: Fold;
  /** For each node k: λ_k(x_i + 1) − λ_k(x_i) for each i, then λ_k at both ends of the block. */
  readonly shift: usize = table(NODES * (NODES + 2) * VECTOR);

  constructor(cell: i32) {
    this.levelsToCell = new Fold(evenPoints(cell), cellNodes);
    const step = 2.0 / (cell * CELLS);
    let index = 0;
    for (let k = 0; k < NODES; k++) {
      for (let i = 0; i < NODES; i++) {
        put(this.shift, index++, splat(lagrangeDifference(blockNodes, k, blockNodes[i], step)));
      }
      put(this.shift, index++, splat(lagrange(blockNodes, k, step / 2 - 1)));
      put(this.shift, index++, splat(-lagrange(blockNodes, k, step / 2 + 1)));
    }
  }
}

const widths = new Array<Width>();
for (let cell = NARROWEST_CELL; cell <= WIDEST_CELL; cell *= 2) widths.push(new Width(cell));

/** Runs the recurrence through the block and writes its weights, unless the column sleeps on. */
export function weighCells(
  strip: Strip,
  column: Column,
  from: i32,
  levels: i32,
  weights: usize,
): void {
  const cell = levels / CELLS;
  const width = widths[ctz(cell / NARROWEST_CELL)];
  const vectors = strip.pairs + 1;
  if (column.isAwake) copyRow(rowBeforeBlock, column.row);
  else memory.fill(rowBeforeBlock, 0, ROW_BYTES);
  for (let c = 0; c < CELLS; c++) {
    advance(strip, column, from + c * cell, cell);
    for (let v = 0; v < vectors; v++) {
      const target = inCells + (v * CELLS + c) * CELL_BYTES;
      if (column.isAwake) width.levelsToCell.applyToSquares(rows + v * VECTOR, target);
      else for (let k = 0; k < CELL_NODES; k++) put(target, k, splat(0));
    }
  }
  if (!column.isAwake) return;
  for (let v = 0; v < vectors; v++) {
    const lower = inCells + v * CELLS * CELL_BYTES;
    cellsToBlock.apply(lower, lower + (CELLS / 2) * CELL_BYTES, squares + v * BLOCK_BYTES);
    takeDifferences(width.shift, v, square(at(rowBeforeBlock, v)), square(at(column.row, v)));
  }
  combine(strip, column, from, levels, weights);
}

/** Summed by parts, Σ Δ(ℓ)·f(ℓ) is Σ P(ℓ)·[f(ℓ+1) − f(ℓ)] and a term at each end. */
function takeDifferences(shift: usize, vector: i32, before: v128, last: v128): void {
  const source = squares + vector * BLOCK_BYTES;
  for (let k = 0; k < NODES; k++) {
    const factors = shift + k * (NODES + 2) * VECTOR;
    let sum = addProduct(mul(before, at(factors, NODES)), last, at(factors, NODES + 1));
    for (let i = 0; i < NODES; i++) sum = addProduct(sum, at(source, i), at(factors, i));
    put(differences, vector * NODES + k, sum);
  }
}

function combine(strip: Strip, column: Column, from: i32, levels: i32, weights: usize): void {
  const overEta = splat(1 / column.eta);
  for (let pair = 0; pair < strip.pairs; pair++) {
    const n = strip.n(pair);
    const multiplicity = at(column.multiplicity, pair);
    for (let k = 0; k < NODES; k++) {
      const l = splat(nodeLevel(from, levels, k));
      const index = pair * NODES + k;
      const below = at(squares, index);
      const above = at(squares, index + NODES);
      const own = between(below, above);
      const aboveStep = at(differences, index + NODES);
      const aboveBefore = add(above, aboveStep);
      const a0 = add(below, aboveBefore);
      const a1 = add(add(own, own), between(at(differences, index), aboveStep));
      const bracket = sub(mul(add(n, splat(1)), above), mul(l, aboveStep));
      const quarter = addProduct(mul(add(l, l), aboveBefore), n, sub(own, mul(overEta, bracket)));
      const a2 = mul(mul(splat(4), overEta), quarter);
      const node = weights + pair * PAIR_BYTES + k * VECTOR;
      putWeights(node, mul(multiplicity, a0), mul(multiplicity, a1), mul(multiplicity, a2));
    }
  }
}

/** The rows (n, n + 1) from the rows (n − 1, n) and (n + 1, n + 2). */
function between(below: v128, above: v128): v128 {
  return f64x2.shuffle(below, above, 1, 2);
}

/** Where node k of a block lies. */
export function nodeLevel(from: f64, levels: f64, k: i32): f64 {
  return levels == NODES ? from + k : from - 0.5 + (levels / 2) * (1 + blockNodes[k]);
}
