import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { direct, expectHonest } from './support.js';

const PARTS = ['N0_re', 'N0_im', 'N1_re', 'N1_im', 'N2_re', 'N2_im'];

function table(name) {
  const text = readFileSync(new URL(`../reference/${name}.csv`, import.meta.url));
  return parse(text, { columns: true, cast: true });
}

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
