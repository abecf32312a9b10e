import { expect, test } from 'vitest';

import { Level } from '../../shared/physics/level.js';
import { imaginaryParts } from '../../shared/physics/open-levels.js';
import { solve } from '../support/solve.js';

test.each([
  [1.75, 30.3, 10],
  [0.3, 7.1, 7.1],
  [40, 300.7, 0.5],
])('the open levels give the imaginary parts of the sum at mu = %d, r = %d', (mu, r, q) => {
  const row = solve('converged', { mu, r, q });
  imaginaryParts(mu, r, q).values.forEach((im, j) =>
    expect(im / row[`N${j}_im`]).toBeCloseTo(1, 9),
  );
});

test.each([
  [0, 0, 0.01, 30],
  [40, 300, 1400, 1480],
  [3000, 0, 3100, 3200],
])('a level that is carried to (%d, %d) is the one seeded there', (n, l, eta, start) => {
  const [carried, seeded] = [new Level(1), new Level(1)];
  carried.seed(Math.max(0, n - 40), l, start);
  while (carried.n < n) carried.nextN();
  carried.descendTo(eta, 1e-15);
  seeded.seed(n, l, eta);
  expect(carried.now / seeded.now).toBeCloseTo(1, 9);
  expect((carried.before - seeded.before) / seeded.now).toBeCloseTo(0, 9);
});
