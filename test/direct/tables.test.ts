import { describe, expect, test } from 'vitest';
import { PARTS, table } from '../support/reference.js';
import { direct, expectHonest } from './support.js';

describe.each([
  ['integral', (row) => row.r < 1, 5e-15],
  ['digamma', (row) => row.q === 0, 2e-14],
])('%s', (route, applies, tolerance) => {
  const rows = [...table('exact'), ...table('drawn')].filter(applies);

  test.each(rows)('$group: mu = $mu, r = $r, q = $q', (row) => {
    const parts = PARTS.map((name) => row[name]);
    expectHonest(direct(route, row), parts, tolerance);
  });

  test.each(table('weak-field').filter(applies))('weak field: mu = $mu, r = $r, q = $q', (row) => {
    const values = direct(route, row);
    PARTS.forEach((name, k) => {
      expect(Math.abs(values[k] - row[name])).toBeLessThanOrEqual(1e-11 * Math.abs(row[name]));
    });
  });
});
