/** Gauss–Legendre panels along a segment in the complex plane. */
import { cos } from '../../../shared/numerics/elementary.js';
import type { Complex } from './complex.js';

/** With poles 45° off the path, these two leave an error below rounding. */
const ORDER = 16;
const PANEL_GROWTH = 2.5;

/** P_ORDER(x) and its derivative. */
function legendre(x: number): { value: number; slope: number } {
  let previous = 1;
  let value = x;
  for (let k = 2; k <= ORDER; k++) {
    [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
  }
  return { value, slope: (ORDER * (previous - x * value)) / ((1 - x) * (1 + x)) };
}

/** The rule on [0, 1]. */
const RULE = Array.from({ length: ORDER }, (_, k) => {
  let x = cos((Math.PI * (k + 0.75)) / (ORDER + 0.5));
  for (let step = 0; step < 5; step++) {
    const { value, slope } = legendre(x);
    x -= value / slope;
  }
  const { slope } = legendre(x);
  return { position: (1 - x) / 2, weight: 1 / ((1 - x) * (1 + x) * slope * slope) };
});

/** Visits the nodes. The panels grow away from `from`, which is `clearance` from the nearest pole. */
export function visitSegment(
  from: Complex,
  to: Complex,
  clearance: number,
  visit: (position: Complex, weight: Complex) => void,
): void {
  const span = to.minus(from);
  const firstWidth = Math.min(0.5, (0.8 * clearance) / Math.sqrt(span.norm()));
  for (let start = 0; start < 1;) {
    const end = Math.min(1, Math.max(start + firstWidth, PANEL_GROWTH * start));
    for (const { position, weight } of RULE) {
      const share = start + (end - start) * position;
      visit(from.plus(span.scaled(share)), span.scaled((end - start) * weight));
    }
    start = end;
  }
}
