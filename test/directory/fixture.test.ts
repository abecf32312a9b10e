/** Runs as format 1 stored them. test/directory/remake-fixture.mjs made them. */
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';

import { readRun } from '../../app/results/read-run.js';
import { landau, parseCsv } from '../support/landau.js';
import { scratch } from '../support/scratch.js';

const FIXTURES = 'test/fixtures/format-1';
const resultsOf = (run: string) => parseCsv(readFileSync(join(run, 'results.csv'), 'utf8'));
const stored = resultsOf(join(FIXTURES, 'finished'));

async function resumed(name: string) {
  const run = scratch();
  cpSync(join(FIXTURES, name), run, { recursive: true });
  rmSync(join(run, 'results.csv'), { force: true });
  const { code, stderr } = await landau('resume .', run);
  expect(code, stderr).toBe(0);
  expect(stderr).not.toContain('corrupt');
  expect(stderr.includes('will be computed again')).toBe(name === 'broken-off');
  return resultsOf(run);
}

describe('a run of format 1', () => {
  it('gives its results again exactly', async () => {
    expect((await readRun(join(FIXTURES, 'finished'))).state).toBe('finished');
    expect(await resumed('finished')).toMatchObject(stored);
  });

  it('is continued from where it broke off', async () => {
    const before = await readRun(join(FIXTURES, 'broken-off'));
    expect(before).toMatchObject({ state: 'interrupted', pointsDone: 6, pointsTotal: 7 });

    const rows = await resumed('broken-off');
    expect(rows.slice(0, 6)).toMatchObject(stored.slice(0, 6));
    expect(rows[6].status).toBe('ok');
    for (const name of ['N0', 'N1', 'N2']) {
      const [now, then] = [rows[6], stored[6]].map((row) => [
        +row[`${name}_re`],
        +row[`${name}_im`],
      ]);
      const distance = Math.hypot(now[0] - then[0], now[1] - then[1]);
      expect(distance, name).toBeLessThan(1e-9 * Math.hypot(...then));
    }
  });
});
