/** The band method against the oracle, the Landau sum and itself. */
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { bandOf } from '../../shared/physics/band.js';
import { thresholdOf } from '../../shared/physics/thresholds.js';
import { bandPart } from '../../worker/band/band.js';
import { table } from '../support/reference.js';
import '../support/seed.js';
import { nextDouble } from '../support/solve.js';
import { apart, solveBySum, solvePoint } from './support.js';

const share = fc.integer({ min: 1, max: 1e6 }).map((k) => (k * Math.SQRT2) % 1);
const between = (from, to) => share.map((x) => from * (to / from) ** x);

/** On the light cone, above it, and below it by up to a few Airy lengths. */
function pointsWith(levels, fields = between(0.01, 3000)) {
  const sides = fc.constantFrom('on', 'above', 'below');
  return fc.tuple(fields, levels, sides, share).map(([mu, count, side, x]) => {
    const r = 1 + mu * count;
    const offsets = { on: 0, above: -0.99 * x, below: 8 * x * mu * Math.cbrt(count) };
    return { mu, r, q: r + offsets[side] };
  });
}

function expectSame(band, sum) {
  expect([band.route, sum.route]).toEqual(['band', 'sum']);
  expect(band.chi.map(({ swing }) => swing ?? 0)).toEqual([0, 0, 0]);
  band.factors.forEach((value, j) => {
    const other = sum.factors[j];
    if (other.re === Infinity) return expect(value.re).toBe(Infinity);
    const size = Math.max(1, Math.abs(other.re), Math.abs(other.im));
    expect(apart(value, other)).toBeLessThanOrEqual(Math.min(1e-12 * size, value.err + other.err));
  });
}

describe('against the oracle', () => {
  it.for(table('band'))('$group: mu = $mu, r = $r, q = $q', (row) => {
    const { factors, route, status } = solvePoint({ mu: row.mu, r: row.r, q: row.q });
    expect([route, status]).toEqual(['band', 'ok']);
    factors.forEach((value, j) => {
      const off = apart(value, { re: row[`N${j}_re`], im: row[`N${j}_im`] });
      expect(off).toBeLessThanOrEqual(value.err);
      expect(value.err).toBeLessThan(1e-12);
    });
  });

  it.for(table('band').filter(({ group }) => group === 'weak'))(
    'has eleven digits of n − 1 at mu = $mu, r = $r',
    (row) => {
      const { chi } = solvePoint({ mu: row.mu, r: row.r, q: row.q });
      for (const j of [1, 2]) {
        const exact = row.N0_re - row[`N${j}_re`];
        expect(Math.abs(chi[j].re / exact - 1)).toBeLessThan(1e-11);
        expect(chi[j].err / Math.abs(exact)).toBeLessThan(1e-11);
      }
    },
  );
});

describe('against the Landau sum', () => {
  it('agrees on and off the light cone', () => {
    const agrees = (point) => expectSame(solvePoint(point), solveBySum(point));
    fc.assert(fc.property(pointsWith(between(60, 700)), agrees), { numRuns: 60 });
  });

  it.for([
    { mu: 0.25, r: 8, q: 8 },
    { mu: 0.01, r: 1.3137, q: 0.32 },
    { mu: 64, r: 3175.1937984496126, q: 3200 },
  ])('has no step at the switch: mu = $mu, r = $r, q = $q', ({ mu, r, q }) => {
    const inside = { mu, r: r * (1 + 1e-9), q: q * (1 + 1e-9) };
    const outside = { mu, r: r * (1 - 1e-9), q: q * (1 - 1e-9) };
    expectSame(solvePoint(inside), solveBySum(inside));
    const sum = solvePoint(outside);
    expect(sum.route).toBe('sum');
    const band = bandPart(outside, bandOf(mu, outside.r, outside.q));
    expectSame({ ...band, route: 'band' }, sum);
  });

  it('agrees next to a threshold, and on one', () => {
    const levels = fc.tuple(between(0.05, 100), fc.nat(150), fc.integer({ min: 0, max: 90 }));
    const gaps = fc.constantFrom(0, 1e-14, -1e-14, 1e-9, -1e-9);
    const agrees = ([mu, n, l], gap) => {
      const r = thresholdOf(mu, l < 35 ? n + 130 : n, l) * (1 + gap);
      const [band, sum] = [solvePoint({ mu, r, q: r }), solveBySum({ mu, r, q: r })];
      expectSame(band, sum);
      expect(band.status === 'threshold').toBe(gap === 0);
    };
    fc.assert(fc.property(levels, gaps, agrees), { numRuns: 30 });
  });

  it.for([
    { mu: 2, n: 300, finite: [false, false, true] },
    { mu: 0.01, n: 0, finite: [true, false, true] },
  ])('keeps what has no weight in the level ($n, 0) finite', ({ mu, n, finite }) => {
    const r = thresholdOf(mu, n, 0);
    const band = solvePoint({ mu, r, q: r });
    expect(band.factors.map(({ re }) => Number.isFinite(re))).toEqual(finite);
    expectSame(band, solveBySum({ mu, r, q: r }));
  });

  it('keeps the digits of a tiny imaginary part', () => {
    const agrees = (mu, r, excess) => {
      const point = { mu, r, q: r * excess };
      const [band, sum] = [solvePoint(point), solveBySum(point)];
      band.factors.forEach(({ im, imErr }, j) => {
        const exact = sum.factors[j].im;
        expect(Math.abs(im - exact)).toBeLessThanOrEqual(imErr + 1e-13 * Math.abs(exact));
        if (j === 1) expect(imErr).toBeLessThan(1e-8 * Math.abs(exact));
      });
    };
    const points = [between(0.015, 0.03), between(1.0001, 12), fc.constantFrom(1, 1, 1.1)];
    fc.assert(fc.property(...points, agrees), { numRuns: 20 });
  });
});

describe('where no sum can check it', () => {
  const OTHER_FILTER = { order: 12, shareWidth: 40, bandwidth: 0.4 };

  it('has the same value with another filter', () => {
    const agrees = (point) => {
      const { mu, r, q } = point;
      const [usual, other] = [bandOf(mu, r, q), bandOf(mu, r, q, OTHER_FILTER)];
      expect(usual.filter.order).toBeLessThan(OTHER_FILTER.order);
      const [a, b] = [bandPart(point, usual), bandPart(point, other)];
      a.chi.forEach((value, j) => {
        expect(apart(value, b.chi[j])).toBeLessThanOrEqual(Math.min(1e-13, value.err));
      });
    };
    fc.assert(fc.property(pointsWith(between(1e5, 6e5)), agrees), { numRuns: 6 });
  });

  it.for([1e8, 1e10, 1e12])('has the same rows with another filter at r/mu = %d', (levels) => {
    const [mu, r] = [0.37, 0.37 * levels * 0.987];
    for (const from of [1, Math.floor(levels / 7)]) {
      const [a, b] = [bandOf(mu, r, r), bandOf(mu, r, r, OTHER_FILTER)].map(
        (band) => bandPart({ mu, r, q: r }, band, { from, to: from + 2000 }).chi[0],
      );
      expect(apart(a, b)).toBeLessThan(Math.min(1e-14, a.err));
      expect(Math.hypot(a.re, a.im)).toBeGreaterThan(1e3 * apart(a, b));
    }
  });
});

it('says in the error how far the last bit of r moves the value', () => {
  const covers = (point) => {
    const [here, next] = [solvePoint(point), solvePoint({ ...point, r: nextDouble(point.r) })];
    here.chi.forEach((value, j) => {
      const shift = apart(value, next.chi[j]);
      expect(value.err).toBeGreaterThanOrEqual(shift);
      expect(value.err).toBeLessThan(1e-12 + 3 * shift);
    });
  };
  fc.assert(fc.property(pointsWith(between(1e3, 5e4)), covers), { numRuns: 20 });
});
