import fc from 'fast-check';
import { expect, test } from 'vitest';

import { compute } from '../../worker/compute.js';
import { decades } from '../direct/support.js';
import { twinTerm } from './twin.js';

const TOLERANCE = 1e-9;

function sumTask(settings, r, columns, nFrom = 0) {
  return { kind: 'sum', withBoundary: true, ...settings, r, columns, nFrom } as const;
}

/** Compares the sums and the reported terms at the chosen r. */
function expectTwin(task, chosen = [...task.r.keys()]) {
  const { values, terms } = compute(task);
  let row = 0;
  task.columns.forEach(({ q, nTo, termsFrom }, column) => {
    const sums = chosen.map(() => [0, 0, 0, 0, 0, 0]);
    for (let n = task.nFrom; n < nTo; n++) {
      chosen.forEach((index, i) => {
        const term = twinTerm(task, task.r[index], q, n);
        term.forEach((part, k) => (sums[i][k] += part));
        for (let j = 0; j < 3 && n >= termsFrom; j++) {
          const size = Math.hypot(term[2 * j], term[2 * j + 1]);
          const reported = terms[(row * task.r.length + index) * 3 + j];
          expect(Math.abs(reported - size)).toBeLessThan(1e-7 * size + TOLERANCE);
        }
      });
      if (n >= termsFrom) row++;
    }
    chosen.forEach((index, i) => {
      sums[i].forEach((part, k) => {
        const found = values[(column * task.r.length + index) * 6 + k];
        expect(Math.abs(found - part)).toBeLessThan(TOLERANCE * Math.max(1, Math.abs(part)));
      });
    });
  });
}

test('the kernel agrees with its twin on random tasks', () => {
  const tasks = fc.record({
    mu: decades(-1, 2),
    lmax: fc.oneof(fc.nat(70), fc.nat(1500)),
    withBoundary: fc.boolean(),
    rOverMu: fc.array(fc.tuple(decades(0, 3), fc.constantFrom(1, 1, -1)), {
      minLength: 1,
      maxLength: 4,
    }),
    columns: fc.array(fc.tuple(decades(-1, 2.5), fc.integer({ min: 1, max: 70 }), fc.nat(90)), {
      minLength: 1,
      maxLength: 3,
    }),
    nFrom: fc.oneof(fc.constant(0), fc.nat(60)),
  });
  const property = fc.property(tasks, ({ rOverMu, columns, nFrom, ...settings }) => {
    const r = rOverMu
      .map(([size, sign]) => 1.0123456 * sign * size * settings.mu)
      .sort((a, b) => a - b);
    const taken = columns.map(([eta, count, termsFrom]) => ({
      q: (eta * settings.mu) / 2,
      nTo: nFrom + count,
      termsFrom,
    }));
    expectTwin(sumTask(settings, r, taken, nFrom));
  });
  fc.assert(property, { numRuns: 40 });
});

test('interpolation in r agrees with the twin on both sides of the thresholds', () => {
  const r = Array.from({ length: 700 }, (_, i) => -40.123456 + 0.61 * i);
  const columns = [
    { q: 2, nTo: 40, termsFrom: 25 },
    { q: 30, nTo: 33, termsFrom: 99 },
  ];
  expectTwin(sumTask({ mu: 0.31, lmax: 2500 }, r, columns), [0, 40, 90, 222, 350, 351, 601, 699]);
});

test('columns that wake late agree with the twin', () => {
  const columns = [3, 20, 500].map((q) => ({ q, nTo: 260, termsFrom: 250 }));
  expectTwin(sumTask({ mu: 1, lmax: 4700 }, [-77.7, 333.33], columns, 229));
});

test('a task gives the same bits whatever ran before it', () => {
  const task = sumTask(
    { mu: 2, lmax: 600 },
    [0.5, 7.7, 91.3],
    [{ q: 9, nTo: 200, termsFrom: 150 }],
  );
  const first = compute(task);
  compute(sumTask({ mu: 1, lmax: 40 }, [1, 3, 5], [{ q: 1e3, nTo: 2011, termsFrom: 0 }], 1900));
  expect(compute(task)).toEqual(first);
});
