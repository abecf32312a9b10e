import { expect, test } from 'vitest';
import { direct, expectHonest } from './support.js';

// Appendix D of the paper at y = r − q, in 60-digit arithmetic.
test.each([
  { r: 3, q: 3, re: 0.0, im: 0.0 },
  { r: 1e-12, q: 0, re: -8.488263631571389e-14, im: 0.0 },
  { r: 0.499, q: 0, re: -0.055561031403179514, im: 0.0 },
  { r: 0.5, q: 0, re: -0.05571208311352193, im: 0.0 },
  { r: 0, q: 0.499, re: 0.03530810944703453, im: 0.0 },
  { r: 0, q: 0.51, re: 0.03596239692159992, im: 0.0 },
  { r: 0, q: 1000000000000000.0, re: 3.6349295688412453, im: 0.0 },
  { r: 1, q: 0, re: -0.28294212105225836, im: 0.0 },
  { r: 1, q: 1e-18, re: -0.28294212055225837, im: 0.0 },
  { r: 1.1, q: 0.1, re: -0.28294212105225836, im: -4.562530187486071e-9 },
  { r: 7, q: 2, re: 0.10334804148704274, im: -0.32795663669996916 },
  { r: 1000000000000000.0, q: 0, re: 3.634929568841245, im: -0.3333333333333333 },
])('is Π(r − q) at r = $r, q = $q', ({ r, q, re, im }) => {
  const values = direct('zero-field', { mu: 0, r, q });
  expectHonest(values, [re, im, re, im, re, im], 1e-15);
  expect(Math.abs(values[0] - re)).toBeLessThanOrEqual(5e-15 * Math.abs(re));
});
