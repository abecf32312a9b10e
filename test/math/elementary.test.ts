import fc from 'fast-check';
import { expect, test } from 'vitest';

import * as own from '../../shared/numerics/elementary.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const evenly = (min, max) => fc.nat(1e9).map((k) => min + (max - min) * (k / 1e9));

test.each([
  ['exp', -700, 700],
  ['expm1', -3, 3],
  ['log', 5e-324, 1e308],
  ['log', 0.1, 4],
  ['log1p', -0.999, 10],
  ['cbrt', -1e30, 1e30],
  ['atan', -5, 5],
  ['sin', -1e4, 1e4],
  ['cos', -1e4, 1e4],
])('%s agrees with Math from %d to %d', (name, min, max) => {
  const property = fc.property(fc.oneof(between(min, max), evenly(min, max)), (x) => {
    const expected = Math[name](x);
    return Math.abs(own[name](x) - expected) <= 3 * Number.EPSILON * Math.abs(expected);
  });
  fc.assert(property, { numRuns: 5000 });
});

test('atan2 finds the quadrant', () => {
  for (const x of [-2, 0, 3]) {
    for (const y of [-1, 0, 5]) expect(own.atan2(y, x)).toBeCloseTo(Math.atan2(y, x), 14);
  }
});

test('the ends of the ranges are those of Math', () => {
  expect([own.exp(-1000), own.exp(1000), own.log(0), own.log(-1), own.log1p(-1)]).toEqual([
    0,
    Infinity,
    -Infinity,
    NaN,
    -Infinity,
  ]);
});
