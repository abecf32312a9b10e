import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { thresholdOf } from '../../shared/physics/thresholds.js';
import { zeroField } from '../../shared/physics/zero-field.js';
import { decades } from '../direct/support.js';
import { PARTS, distance } from '../support/reference.js';
import { solve, solveGrid } from '../support/solve.js';

const FACTORS = [0, 1, 2];

/** Points above threshold whose sums are quick. */
const above = fc
  .tuple(decades(-1.5, 6), decades(-1, 2), decades(-3, 1.5))
  .map(([mu, levels, eta]) => ({ mu, r: 1 + 1.0123456 * levels * mu, q: (eta * mu) / 2 }));

function check(arbitrary, body, numRuns = 30) {
  fc.assert(fc.property(arbitrary, body), { numRuns });
}

function expectWithinErrors(a, b, slack = 0) {
  for (const j of FACTORS) {
    expect(distance(a, b, j)).toBeLessThanOrEqual(a[`N${j}_err`] + b[`N${j}_err`] + slack);
  }
}

describe('the imaginary parts', () => {
  test.each(['converged', 'truncated'])('are exactly zero below r = 1, by %s', (method) => {
    check(fc.tuple(above, decades(-12, 3)), ([point, gap]) => {
      const row = solve(method, { ...point, r: 1 - gap, lmax: 100 });
      expect([row.N0_im, row.N1_im, row.N2_im].map(Math.abs)).toEqual([0, 0, 0]);
    });
  });

  test('of N0 and N2 stay exactly zero up to the next threshold', () => {
    check(fc.tuple(above, decades(-3, -0.001)), ([point, share]) => {
      const row = solve('converged', {
        ...point,
        r: 1 + share * (thresholdOf(point.mu, 1, 0) - 1),
      });
      expect([row.N0_im, row.N2_im].map(Math.abs)).toEqual([0, 0]);
      expect(row.N1_im).toBeLessThan(0);
    });
  });
});

describe('the converged result', () => {
  test('does not depend on lmax', () => {
    check(fc.tuple(above, decades(0.1, 1.3)), ([point, factor]) => {
      const least = solve('converged', point);
      const larger = solve('converged', { ...point, lmax: Math.round(factor * least.lmax) });
      expect(larger.lmax).toBeGreaterThan(least.lmax);
      expectWithinErrors(least, larger);
      expect(larger.status).toBe('ok');
    });
  });

  test('does not depend on the other points of its scan', () => {
    const r = Array.from({ length: 300 }, (_, i) => 1.00123 * 1.02 ** i);
    const rows = solveGrid('converged', { mu: 1.7, r, q: [0.01, 5] });
    for (let i = 0; i < 600; i += 37) {
      expectWithinErrors(
        rows[i],
        solve('converged', { mu: 1.7, r: r[i % 300], q: i < 300 ? 0.01 : 5 }),
      );
    }
  });

  test('is continuous from the integral to the sum at r = 1, where N1 alone diverges', () => {
    check(above, (point) => {
      const [below, over] = solveGrid('converged', { ...point, r: [1 - 1e-13, 1 + 1e-13] });
      expect([below.route, over.route]).toEqual(['integral', 'sum']);
      for (const j of [0, 2]) expect(distance(below, over, j)).toBeLessThan(1e-10);
    });
  });

  test('is continuous from the digamma form to the sum at q = 0', () => {
    check(above, (point) => {
      const [along, across] = solveGrid('converged', { ...point, q: [0, 1e-20 * point.mu] });
      expect([along.route, across.route]).toEqual(['digamma', 'sum']);
      expectWithinErrors(along, across);
    });
  });

  test('tends to Π(r − q) as μ², below the cone of open channels', () => {
    check(
      fc.tuple(decades(-1, 0.5), decades(-0.5, 0.3)),
      ([r, excess]) => {
        const q = r + excess;
        const gaps = [0.04, 0.01].map((mu) => {
          const row = solve('converged', { mu, r: 1.000123 * r, q });
          const { re } = zeroField(1.000123 * r - q);
          return Math.max(...FACTORS.map((j) => Math.hypot(row[`N${j}_re`] - re, row[`N${j}_im`])));
        });
        expect(gaps[0] / gaps[1]).toBeGreaterThan(15);
        expect(gaps[1]).toBeLessThan(1e-5);
      },
      8,
    );
  });
});

describe('the truncated result', () => {
  test('has as its error the distance from the converged one', () => {
    const cases = fc.tuple(above, fc.constantFrom(1, 1, -1, 0), decades(0.15, 2), fc.boolean());
    check(
      cases,
      ([{ mu, r, q }, sign, clearance, isAlong]) => {
        const point = { mu, r: sign * r, q: isAlong ? 0 : q };
        const cut = solve('truncated', { ...point, lmax: Math.ceil((clearance * r) / (2 * mu)) });
        const whole = solve('converged', point);
        expect(cut.status).toBe('ok');
        for (const j of FACTORS) {
          const real = distance(cut, whole, j);
          expect(cut[`N${j}_err`]).toBeGreaterThan(real - whole[`N${j}_err`]);
          expect(cut[`N${j}_err`]).toBeLessThan(1.2 * real + 1e-7);
        }
      },
      60,
    );
  });

  test('says where it omits open channels, and where its error cannot be measured', () => {
    const rows = solveGrid('truncated', { mu: 0.5, lmax: 98, r: [50.1, 99.9, 100.1, 400.1], q: 3 });
    const omitted = 'open-channels-omitted';
    expect(rows.map((row) => row.status)).toEqual(['ok', 'error-unmeasured', omitted, omitted]);
    expect(rows.map((row) => row.N0_err === Infinity)).toEqual([false, true, true, true]);
  });
});

describe.each(['converged', 'truncated'])('a point exactly on a threshold, by %s', (method) => {
  test.each([
    { n: 0, l: 0, q: 1, diverging: [1] },
    { n: 0, l: 0, q: 500, diverging: [1] },
    { n: 3, l: 0, q: 1, diverging: [0, 1] },
    { n: 2, l: 5, q: 1, diverging: [0, 1, 2] },
    { n: 0, l: 2, q: 0, diverging: [1, 2] },
    { n: 1, l: 0, q: 0, diverging: [0] },
    { n: 2, l: 1, q: 0, diverging: [] },
  ])('n = $n, l = $l, q = $q keeps its finite form factors', ({ n, l, q, diverging }) => {
    const mu = 0.7123;
    const r = thresholdOf(mu, n, l);
    const [on, beside] = solveGrid(method, { mu, q, r: [r, r * (1 - 1e-13)], lmax: 200 });
    expect(on.status).toBe(diverging.length > 0 ? 'threshold' : 'ok');
    for (const j of FACTORS) {
      if (diverging.includes(j)) expect(on[`N${j}_re`]).toBe(Infinity);
      else expect(distance(on, beside, j)).toBeLessThan(1e-9);
    }
  });
});

test('no corner of the limits gives NaN', () => {
  const corners = fc.record({
    mu: decades(-30, 12),
    r: fc.tuple(decades(-20, 15), fc.constantFrom(1, -1)).map(([size, sign]) => size * sign),
    eta: fc.oneof(fc.constant(0), decades(-300, 0), decades(0, 3)),
    lmax: fc.nat(600),
  });
  check(
    corners,
    ({ mu, r, eta, lmax }) => {
      const point = {
        mu,
        r: r >= 1 && r > 1e12 * mu ? -r : r,
        q: Math.min(1e15, (eta * mu) / 2),
        lmax,
      };
      const row = solve('truncated', point);
      for (const part of PARTS)
        expect(Number.isFinite(row[part]) || row.status === 'threshold').toBe(true);
      for (const j of FACTORS) expect(row[`N${j}_err`]).toBeGreaterThan(0);
    },
    60,
  );
});
