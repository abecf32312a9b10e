/** Gauss–Legendre panels along a segment in the complex plane. */
import { gaussRule } from '../../../shared/numerics/gauss.js';
import type { Complex } from './complex.js';

/** With poles 45° off the path, these two leave an error below rounding. */
const ORDER = 16;
const PANEL_GROWTH = 2.5;

const RULE = gaussRule(ORDER);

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
