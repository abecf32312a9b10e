// The paper's 𝓕, 𝓖 and 𝓕 − 𝓗 at one r, for every node of a block and every n of a strip.
//
// With x = r/s₊, let f = s₊·F and take off one Taylor term at a time: f₁ = (f − j₀)/x,
// f₂ = (f₁ − j₁)/x and f₃ = (f₂ − j₂)/x. Then, in units of μr/s₊²,
//
//   𝓕 = f₁     𝓖 = (nμ/2s₊)·f₂     𝓕 − 𝓗 = (1 + β)·f₂ − 2β·f₃
//
// Nothing here cancels as (nμ/r)², which the paper's closed forms do.

import { table } from './arena';
import { Crossing, locateCrossing } from './crossing';
import { atan, log1p } from './elementary';
import { add, addProduct, at, choose, div, mul, put, splat, square, sub } from './lanes';
import { BLOCK_BYTES, NODES, PAIRS, VECTOR } from './layout';
import { BETA, GAP, LEVEL, MOMENT, MOMENTS, OVER_THRESHOLD, THRESHOLD, recordOf } from './moments';
import { Strip } from './strip';

/** For each pair of n: 𝓕, then n·𝓖, then 𝓕 − 𝓗, each over μr and by node. */
export const FUNCTIONS_BYTES = 3 * BLOCK_BYTES;
export const realParts = table(PAIRS * FUNCTIONS_BYTES);
export const imaginaryParts = table(PAIRS * FUNCTIONS_BYTES);

/** Below this |x| the series for f₃ needs at most 24 terms. Above it f₃ cancels by at most 125. */
const SERIES_BELOW: f64 = 0.2;

/** f₁, f₂ and f₃ of one pair, by node. */
const reduced = table(FUNCTIONS_BYTES);
const crossing = changetype<Crossing>(table(<i32>offsetof<Crossing>()));

/** Fills `realParts`, and `imaginaryParts` if some level may be open. */
export function evaluateLevels(strip: Strip, r: f64, mayBeOpen: bool): void {
  for (let pair = 0; pair < strip.pairs; pair++) {
    const record = recordOf(pair);
    const n = strip.n(pair);
    // s₊ grows with ℓ and n, so the series serves the last nodes, and the second lane first.
    let closedTo = 0;
    let seriesFrom = 0;
    while (closedTo < NODES && !isSmallR(r, record, closedTo, 0)) closedTo++;
    while (seriesFrom < closedTo && !isSmallR(r, record, seriesFrom, 1)) seriesFrom++;
    if (seriesFrom < NODES) sumSeries(record, r, seriesFrom);
    if (closedTo > 0 || mayBeOpen) locateCrossing(crossing, r, strip.mu, n);
    if (closedTo > 0) useClosedForm(record, r, strip.mu, closedTo);
    assemble(record, n, strip.mu, realParts + pair * FUNCTIONS_BYTES);
    if (!mayBeOpen) continue;
    takeImaginaryParts(record, r, strip.mu);
    assemble(record, n, strip.mu, imaginaryParts + pair * FUNCTIONS_BYTES);
  }
}

function isSmallR(r: f64, record: usize, node: i32, lane: i32): bool {
  return abs(r * load<f64>(record + node * VECTOR + lane * 8, OVER_THRESHOLD)) < SERIES_BELOW;
}

/** Four nodes at a time, because each step of Horner's rule waits for the last. */
function sumSeries(record: usize, r: f64, fromNode: i32): void {
  for (let node = fromNode & ~3; node < NODES; node += 4) {
    const first = record + node * VECTOR;
    const x0 = mul(splat(r), at(first + OVER_THRESHOLD, 0));
    const x1 = mul(splat(r), at(first + OVER_THRESHOLD, 1));
    const x2 = mul(splat(r), at(first + OVER_THRESHOLD, 2));
    const x3 = mul(splat(r), at(first + OVER_THRESHOLD, 3));
    let f0 = splat(0);
    let f1 = f0;
    let f2 = f0;
    let f3 = f0;
    const lowest = first + MOMENT + BLOCK_BYTES;
    let j = lowest + (2 + termsFor(f64x2.extract_lane(x0, 0))) * BLOCK_BYTES;
    do {
      j -= BLOCK_BYTES;
      f0 = addProduct(v128.load(j, 0 * VECTOR), x0, f0);
      f1 = addProduct(v128.load(j, 1 * VECTOR), x1, f1);
      f2 = addProduct(v128.load(j, 2 * VECTOR), x2, f2);
      f3 = addProduct(v128.load(j, 3 * VECTOR), x3, f3);
      if (j >= lowest + FUNCTIONS_BYTES) continue;
      const target = reduced + node * VECTOR + (j - lowest);
      put(target, 0, f0);
      put(target, 1, f1);
      put(target, 2, f2);
      put(target, 3, f3);
    } while (j > lowest);
  }
}

/** Enough that x to this power is below 2⁻⁵². */
function termsFor(x: f64): i32 {
  const halvings = 1022 - <i32>(reinterpret<u64>(abs(x)) >> 52);
  return halvings < 3 ? MOMENTS - 5 : 1 + 52 / halvings;
}

function discriminant(record: usize, r: f64, mu: f64, node: i32): v128 {
  return mul(splat(8 * r * mu), add(sub(crossing.high, at(record + LEVEL, node)), crossing.low));
}

/** c − a in the paper's Appendix A. It is negative from a little below s₊ onwards. */
function balance(record: usize, mu: f64, node: i32): v128 {
  return sub(addProduct(splat(1), splat(2 * mu), at(record + LEVEL, node)), crossing.excess);
}

/** √|D|, kept from zero. Exactly on a threshold, the caller replaces what diverges. */
function rootOf(d: v128, gap: v128): v128 {
  return f64x2.pmax(f64x2.sqrt(f64x2.abs(d)), mul(gap, splat(1e-20)));
}

/** Appendix A by half angles. With t = c − a and t² − D = (m₁m₂)², it is smooth through s₋. */
function useClosedForm(record: usize, r: f64, mu: f64, toNode: i32): void {
  const zero = splat(0);
  for (let node = 0; node < toNode; node++) {
    const gap = at(record + GAP, node);
    const d = inline.always(discriminant(record, r, mu, node));
    const t = inline.always(balance(record, mu, node));
    const root = inline.always(rootOf(d, gap));
    const side = add(f64x2.abs(t), gap);
    const isReal = f64x2.gt(d, zero);
    const isPast = f64x2.lt(t, zero);
    let angle = zero;
    if (v128.any_true(isReal)) {
      angle = inline.always(log1p(div(addProduct(f64x2.abs(d), root, side), mul(gap, side))));
    }
    if (!i64x2.all_true(isReal)) {
      const half = inline.always(atan(root, side));
      angle = choose(isReal, angle, sub(add(half, half), v128.and(isPast, splat(Math.PI))));
    }
    angle = v128.xor(angle, v128.and(isPast, splat(-0)));
    const threshold = at(record + THRESHOLD, node);
    const overX = div(threshold, splat(r));
    const f = div(mul(add(threshold, threshold), angle), root);
    const f1 = mul(sub(f, at(record + MOMENT, node)), overX);
    const f2 = mul(sub(f1, at(record + MOMENT, NODES + node)), overX);
    const f3 = mul(sub(f2, at(record + MOMENT, 2 * NODES + node)), overX);
    const isSmall = f64x2.lt(
      f64x2.abs(mul(splat(r), at(record + OVER_THRESHOLD, node))),
      splat(SERIES_BELOW),
    );
    put(reduced, node, choose(isSmall, at(reduced, node), f1));
    put(reduced, NODES + node, choose(isSmall, at(reduced, NODES + node), f2));
    put(reduced, 2 * NODES + node, choose(isSmall, at(reduced, 2 * NODES + node), f3));
  }
}

/** Im F = 2π/√D above s₊, and zero below. */
function takeImaginaryParts(record: usize, r: f64, mu: f64): void {
  const zero = splat(0);
  for (let node = 0; node < NODES; node++) {
    const d = inline.always(discriminant(record, r, mu, node));
    const t = inline.always(balance(record, mu, node));
    const isOpen = v128.and(f64x2.gt(d, zero), f64x2.lt(t, zero));
    const threshold = at(record + THRESHOLD, node);
    const overX = div(threshold, splat(r));
    const root = inline.always(rootOf(d, at(record + GAP, node)));
    const f1 = v128.and(isOpen, mul(div(mul(splat(2 * Math.PI), threshold), root), overX));
    put(reduced, node, f1);
    put(reduced, NODES + node, mul(f1, overX));
    put(reduced, 2 * NODES + node, mul(f1, square(overX)));
  }
}

function assemble(record: usize, n: v128, mu: f64, functions: usize): void {
  const tilt = mul(square(n), splat(mu / 2));
  for (let node = 0; node < NODES; node++) {
    const inverse = at(record + OVER_THRESHOLD, node);
    const unit = square(inverse);
    const f2 = at(reduced, NODES + node);
    const f3 = at(reduced, 2 * NODES + node);
    put(functions, node, mul(unit, at(reduced, node)));
    put(functions, NODES + node, mul(unit, mul(mul(tilt, inverse), f2)));
    put(
      functions,
      2 * NODES + node,
      mul(unit, addProduct(f2, at(record + BETA, node), sub(f2, add(f3, f3)))),
    );
  }
}
