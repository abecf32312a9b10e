import fc from 'fast-check';
import { expect, test } from 'vitest';
import { zeroField } from '../../shared/physics/zero-field.js';
import { decades, direct, expectHonest } from './support.js';

function threshold(mu, n, l) {
  return (Math.sqrt(1 + 2 * l * mu) + Math.sqrt(1 + 2 * (l + n) * mu)) ** 2 / 4;
}

// From the oracle's mode `exact`.
test.each([
  {
    where: '1e-12 above the threshold (0, 20)',
    mu: 0.7,
    r: 29.000000000028997,
    parts: [
      0.3388716809676497, -0.3158762610843857, 0.40250212492193205, -12069.421789409791,
      78.5369457164002, -19310597.423760105,
    ],
  },
  {
    where: '1e-12 below the threshold (1, 20)',
    mu: 0.7,
    r: 29.695874847886813,
    parts: [
      -6091.04495136383, -0.29196085547606226, 0.3574544903824995, -0.30053193598469274,
      19802948.236794263, -76.58087572262512,
    ],
  },
  {
    where: '1e-12 above the threshold (1, 0)',
    mu: 1000000.0,
    r: 500707.6069584639,
    parts: [
      -0.41057530234023537, -26554.53004543822, 1.7541905441734353, -9.971765651075636e-7,
      1.3008443275516184, 0,
    ],
  },
  {
    where: 'with 15,000 open levels',
    mu: 0.01,
    r: 300.0123,
    parts: [
      0.5762463434493184, -0.3347085911262077, 0.5755089561194888, -0.3315904183021128,
      -1844263.3843101053, 4010553.6322743986,
    ],
  },
  {
    where: 'with the vertex of u at v = 1',
    mu: 100,
    r: 50,
    parts: [
      -0.24375060686133102, 0, 0.7956880958546122, -0.010101525445522107, 0.32626304403139317, 0,
    ],
  },
  {
    where: 'in the strongest field',
    mu: 1000000000000.0,
    r: 30000000000000.0,
    parts: [
      3.2822157252630664, -0.3136242154681496, -91283.73506475233, -0.23986987782089683,
      -82158327.96308912, 46.74687362529132,
    ],
  },
])('holds $where', ({ mu, r, parts }) => {
  expectHonest(direct('digamma', { mu, r }), parts, 2e-14);
});

test.each([
  { n: 0, l: 0, diverging: [1] },
  { n: 0, l: 3, diverging: [1, 2] },
  { n: 1, l: 0, diverging: [0] },
  { n: 1, l: 3, diverging: [0, 2] },
])('on the threshold ($n, $l) only N$diverging diverge', ({ n, l, diverging }) => {
  for (const mu of [0.1, 1.5, 4, 17.44927915112745, 1e6]) {
    const r = threshold(mu, n, l);
    const on = direct('digamma', { mu, r });
    const beside = direct('digamma', { mu, r: r * (1 - 1e-14) });
    for (let j = 0; j < 3; j++) {
      const [re, im, error] = [on[2 * j], on[2 * j + 1], on[6 + j]];
      if (diverging.includes(j)) {
        expect([re, im, error]).toEqual([Infinity, Infinity, Infinity]);
        expect(Math.abs(beside[2 * j])).toBeLessThan(Infinity);
      } else {
        const size = Math.max(1, Math.hypot(re, im));
        expect(Math.hypot(re - beside[2 * j], im - beside[2 * j + 1])).toBeLessThan(1e-6 * size);
        expect(error).toBeLessThan(1e-12 * size);
      }
    }
  }
});

test.each([1e-30, 1e-10, 1, 1e12])('keeps N0 and N2 at r = 1 and mu = %s', (mu) => {
  const on = direct('digamma', { mu, r: 1 });
  const below = direct('integral', { mu, r: 1 - 1e-15 });
  expect(on[2]).toBe(Infinity);
  for (const k of [0, 1, 4, 5]) expect(on[k]).toBeCloseTo(below[k], 7);
});

test('has no imaginary part below the first threshold of a form factor', () => {
  const opens = (mu) => {
    [threshold(mu, 1, 0), 1, threshold(mu, 0, 1)].forEach((r, j) => {
      expect(direct('digamma', { mu, r: r * (1 - 1e-10) })[2 * j + 1]).toBe(0);
      expect(direct('digamma', { mu, r: r * (1 + 1e-10) })[2 * j + 1]).toBeLessThan(0);
    });
  };
  fc.assert(fc.property(decades(-6, 12), opens));
});

test('tends to the zero-field value in N0 and N1, however many levels are open', () => {
  const isNear = (mu, r) => {
    const values = direct('digamma', { mu, r });
    fc.pre(values.every(Number.isFinite));
    const { re, im } = zeroField(r);
    for (const k of [0, 2]) {
      const distance = Math.hypot(values[k] - re, values[k + 1] - im);
      expect(distance).toBeLessThan(100 * Math.sqrt(mu / r) + values[6 + k / 2]);
    }
  };
  const r = decades(0.1, 15);
  fc.assert(fc.property(decades(-30, -8), r, isNear));
});
