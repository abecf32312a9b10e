/** Runs as each format stored them. test/directory/remake-fixture.mjs made them. */
import { cpSync, existsSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';

import { readRun } from '../../app/results/read-run.js';
import { FORMAT } from '../../coordinator/store/directory/manifest.js';
import { landau, parseCsv } from '../support/landau.js';
import { scratch } from '../support/scratch.js';

const FORMATS = Array.from({ length: FORMAT }, (_, index) => index + 1);
const resultsOf = (run: string) => parseCsv(readFileSync(join(run, 'results.csv'), 'utf8'));

/** It exports the run too, and finds the same rows there. */
async function resumed(fixture: string) {
  const run = scratch();
  cpSync(fixture, run, { recursive: true });
  rmSync(join(run, 'results.csv'), { force: true });
  const { code, stderr } = await landau('resume .', run);
  expect(code, stderr).toBe(0);
  expect(stderr).not.toContain('corrupt');
  // Format 1 does not say which task a partial sum belongs to.
  if (fixture.endsWith(join('format-1', 'broken-off'))) expect(stderr).toContain('computed again');
  const rows = resultsOf(run);
  expect((await landau('export .', run)).code).toBe(0);
  expect(JSON.parse(readFileSync(join(run, 'results.json'), 'utf8')).rows).toHaveLength(
    rows.length,
  );
  return rows;
}

it('a shard of format 2 is joined', async () => {
  const folder = scratch();
  cpSync('test/fixtures/format-2', folder, { recursive: true });
  const { code, stderr } = await landau('run shard --reuse shard --out whole', folder);
  expect(code, stderr).toBe(0);
  expect(stderr).toContain('Took');
  expect(resultsOf(join(folder, 'whole')).map(({ status }) => status)).toEqual(
    resultsOf(join(folder, 'finished')).map(({ status }) => status),
  );
});

describe.each(FORMATS)('a run of format %i', (format) => {
  const folder = `test/fixtures/format-${format}`;
  const finished = readdirSync(folder).filter((run) =>
    existsSync(join(folder, run, 'results.csv')),
  );

  it.each(finished)('gives its results again exactly: %s', async (name) => {
    const run = join(folder, name);
    expect((await readRun(run)).state).toBe('finished');
    expect(await resumed(run)).toMatchObject(resultsOf(run));
  });

  it('is continued from where it broke off', async () => {
    const before = await readRun(join(folder, 'broken-off'));
    expect(before).toMatchObject({ state: 'interrupted', pointsDone: 6, pointsTotal: 7 });

    const [stored, rows] = [
      resultsOf(join(folder, 'finished')),
      await resumed(join(folder, 'broken-off')),
    ];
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
