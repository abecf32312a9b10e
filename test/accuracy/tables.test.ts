/** Every row of the reference tables, through `landau eval`. */
import { execFileSync } from 'node:child_process';

import { beforeAll, describe, expect, test } from 'vitest';

import { MAIN } from '../support/landau.js';
import { PARTS, distance, parseRows, table, tablePath } from '../support/reference.js';

function toleranceOf(method, { mu, q }, j) {
  const isSmallEta = j === 2 && (2 * q) / mu < 0.1;
  if (method === 'truncated') return isSmallEta ? 1e-7 : 1e-9;
  return isSmallEta && q > 0 ? 1e-8 : 1e-10;
}

describe.each([
  ['truncated', 'truncated'],
  ['drawn-truncated', 'truncated'],
  ['exact', 'converged'],
  ['drawn', 'converged'],
])('%s.csv', (name, method) => {
  let rows;

  beforeAll(() => {
    const flags = method === 'converged' ? [] : ['--method', method];
    const line = [MAIN, 'eval', tablePath(name), '--alpha', '1', ...flags];
    rows = parseRows(execFileSync(process.execPath, line, { stdio: 'pipe' }));
  });

  test.for(table(name).map((row, index) => ({ ...row, index })))(
    '$group: mu = $mu, r = $r, q = $q',
    (expected) => {
      const row = rows[expected.index];
      PARTS.forEach((part, k) => {
        const allowed =
          toleranceOf(method, expected, k >> 1) * Math.max(1, Math.abs(expected[part]));
        expect(Math.abs(row[part] - expected[part])).toBeLessThanOrEqual(allowed);
      });
      if (method === 'truncated') return;
      expect(row.status).toBe('ok');
      for (const j of [0, 1, 2]) {
        const size = Math.max(1, Math.hypot(expected[`N${j}_re`], expected[`N${j}_im`]));
        expect(row[`N${j}_err`]).toBeGreaterThanOrEqual(distance(row, expected, j));
        expect(row[`N${j}_err`]).toBeLessThan(toleranceOf(method, expected, j) * size);
      }
    },
  );
});
