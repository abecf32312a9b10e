import fc from 'fast-check';
import { expect, test } from 'vitest';
import { computeDirect } from '../../worker/direct/direct.js';
import { belowThreshold, decades, direct, expectHonest } from './support.js';

/** ∫ dv (1 − v²)/(1 − r(1 − v²)) over −1 < v < 1, for |r| not small. */
function lowestLevelIntegral(r) {
  const root = Math.sqrt(Math.abs((1 - r) / r));
  const angle = r > 0 ? Math.atan(1 / root) : Math.asinh(Math.sqrt(-r));
  return (2 / r) * (angle / (Math.abs(r) * root) - 1);
}

test.each([1e-30, 1e-10])('keeps its relative accuracy on the light cone at mu = %s', (mu) => {
  for (const r of [0, 1e-12, 0.3, 0.999]) {
    const values = direct('integral', { mu, r, q: r });
    [2, -5, 6].forEach((constant, j) => {
      const limit = ((constant - (12 * r) / 7) * mu * mu) / (45 * Math.PI);
      expect(Math.abs(values[2 * j] - limit)).toBeLessThan(values[6 + j]);
      expect(values[6 + j]).toBeLessThan(1e-12 * Math.abs(limit));
    });
  }
});

test('agrees with the digamma form at q = 0, within their errors', () => {
  const agrees = (mu, r) => {
    const [integral, digamma] = [direct('integral', { mu, r }), direct('digamma', { mu, r })];
    for (let k = 0; k < 6; k++) {
      const error = integral[6 + (k >> 1)] + digamma[6 + (k >> 1)];
      expect(Math.abs(integral[k] - digamma[k])).toBeLessThanOrEqual(error);
      expect(error).toBeLessThan(1e-12 * Math.max(1, Math.abs(integral[k & ~1])));
    }
  };
  const mu = fc.oneof(decades(-30, 12), decades(-2, 2));
  fc.assert(fc.property(mu, belowThreshold, agrees), { numRuns: 500 });
});

test('is real, finite and precise over the whole range', () => {
  const isSound = (mu, r, q, withoutLowestLevel) => {
    const values = direct('integral', { mu, r, q, withoutLowestLevel });
    for (let j = 0; j < 3; j++) {
      expect(values[2 * j + 1]).toBe(0);
      expect(values[6 + j]).toBeLessThan(1e-12 * Math.max(1, Math.abs(values[2 * j])));
    }
  };
  const inputs = [decades(-30, 12), belowThreshold, decades(-20, 15), fc.boolean()];
  fc.assert(fc.property(...inputs, isSound), { numRuns: 500 });
});

test('leaves out exactly the lowest level', () => {
  const differs = (mu, r, eta) => {
    const point = { mu, r, q: (eta * mu) / 2 };
    const whole = direct('integral', point);
    const rest = direct('integral', { ...point, withoutLowestLevel: true });
    const level = (mu * Math.exp(-eta) * lowestLevelIntegral(r)) / (4 * Math.PI);
    [0, level, 0].forEach((expected, j) => {
      const miss = Math.abs(rest[2 * j] - whole[2 * j] - expected);
      expect(miss).toBeLessThan(rest[6 + j] + whole[6 + j] + 2e-14 * expected);
    });
  };
  const r = belowThreshold.filter((value) => Math.abs(value) > 0.3);
  fc.assert(fc.property(decades(-6, 12), r, decades(-6, 2), differs), { numRuns: 300 });
});

test('loses no digits to the lowest level that it leaves out', () => {
  // At r = q = 0, N1 without that level is (ln 2μ + Ψ(1 + 1/2μ))/3π.
  const mu = 1e9;
  const psi = -0.5772156649015329 + Math.PI ** 2 / 6 / (2 * mu);
  const [, , n1] = direct('integral', { mu, r: 0, withoutLowestLevel: true });
  expect(Math.abs(n1 - (Math.log(2 * mu) + psi) / (3 * Math.PI))).toBeLessThan(5e-15);
});

test('holds just below the threshold', () => {
  // From the oracle's mode `exact`.
  const parts = [0.004029664306945995, 0, -1070347.1578076973, 0, 0.021348798985249468, 0];
  expectHonest(direct('integral', { mu: 1, r: 1 - 1e-15, q: 1 }), parts, 5e-15);
});

test("gives a point the same bits whatever its line's other r", () => {
  const isAlike = (mu, q, r, withoutLowestLevel) => {
    const line = { route: 'integral', mu, q, r, withoutLowestLevel };
    const alone = r.flatMap((value) => direct('integral', { ...line, r: value }));
    const { values } = computeDirect({ kind: 'direct', lines: [line, line] });
    expect([...values]).toEqual([...alone, ...alone]);
  };
  const inputs = [decades(-10, 8), decades(-3, 8), fc.array(belowThreshold), fc.boolean()];
  fc.assert(fc.property(...inputs, isAlike), { numRuns: 40 });
});
