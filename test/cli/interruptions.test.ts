/** However a run is broken off, it ends with the bytes of one that was not. */
import * as fs from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

import { readStatus } from '../../app/results/read-run.js';
import { landau, MAIN, start, startLandau } from '../support/landau.js';
import { scratch } from '../support/scratch.js';

/** Many blocks, some of several tasks. */
const SCAN = {
  method: 'truncated',
  lmax: 4000,
  mu: [0.5, 1, 2, 4],
  r: { from: 0.25, to: 40, count: 30 },
  q: [0, 10, 60],
};
const RUN = 'run scan.json --out out';

function setUp() {
  const cwd = scratch();
  fs.writeFileSync(join(cwd, 'scan.json'), JSON.stringify(SCAN));
  const inRun = (name: string) => join(cwd, 'out', name);
  return { cwd, journal: inRun('journal.bin'), results: inRun('results.csv') };
}

let undisturbed: Promise<{ results: Buffer; journal: Buffer; manifest: Buffer }>;
function reference() {
  return (undisturbed ??= (async () => {
    const { cwd, results, journal } = setUp();
    expect(await landau(`${RUN} --threads 1`, cwd)).toMatchObject({ code: 0, stdout: '' });
    const manifest = fs.readFileSync(join(cwd, 'out', 'landau-run.json'));
    return { results: fs.readFileSync(results), journal: fs.readFileSync(journal), manifest };
  })());
}

async function setUpFinished() {
  const [run, files] = [setUp(), await reference()];
  fs.mkdirSync(join(run.cwd, 'out'));
  fs.writeFileSync(join(run.cwd, 'out', 'landau-run.json'), files.manifest);
  fs.writeFileSync(run.journal, files.journal);
  fs.writeFileSync(run.results, files.results);
  return run;
}

async function expectToFinish(line: string, { cwd, results }: ReturnType<typeof setUp>) {
  const ended = await landau(line, cwd);
  expect(ended.code, ended.stderr).toBe(0);
  expect(fs.readFileSync(results, 'utf8')).toBe((await reference()).results.toString());
  expect(fs.readdirSync(join(cwd, 'out'))).toEqual([
    'journal.bin',
    'landau-run.json',
    'results.csv',
  ]);
  return ended;
}

const sizeOf = (path: string) => fs.statSync(path, { throwIfNoEntry: false })?.size ?? -1;

/** Starts a run, and comes back once its journal has so many bytes or it has ended. */
async function runUntil(bytes: number, { cwd, journal }: ReturnType<typeof setUp>, line = RUN) {
  const run = startLandau(`${line} --threads 2`, cwd);
  while (run.child.exitCode === null && sizeOf(journal) < bytes) await sleep(1);
  return run;
}

/** A run that cannot end before the test has acted on it. */
const startLongRun = (run: ReturnType<typeof setUp>) =>
  runUntil(1, run, 'run production --out out');

describe('a run', () => {
  it('gives the same bytes on two threads as on one', async () => {
    await expectToFinish(`${RUN} --threads 2`, setUp());
  });

  it('survives SIGKILL at random moments, and never goes back', async () => {
    const run = setUp();
    const steps = fc.sample(fc.noBias(fc.integer({ min: 200, max: 4000 })), 4);
    const progress: number[] = [];
    for (const step of [0, ...steps]) {
      const { child, ended } = await runUntil(Math.max(0, sizeOf(run.journal)) + step, run);
      child.kill('SIGKILL');
      await ended;
      progress.push((await readStatus(join(run.cwd, 'out'))).progress);
    }
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
    expect(progress.some((share) => share > 0 && share < 1)).toBe(true);
    await expectToFinish('resume out', run);
  });

  it.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
    ['SIGUSR1', 128 + constants.signals.SIGUSR1],
    ['SIGUSR2', 128 + constants.signals.SIGUSR2],
  ] as const)('stops on %s and says how to resume', async (signal, code) => {
    const run = setUp();
    const { child, ended } = await startLongRun(run);
    child.kill(signal);
    expect(await ended).toMatchObject({
      code,
      stderr: expect.stringContaining('landau resume out'),
    });
    expect(fs.readdirSync(join(run.cwd, 'out'))).toEqual(['journal.bin', 'landau-run.json']);
    expect((await landau('status out', run.cwd)).stdout).toMatch(
      /interrupted[^]*landau resume out/,
    );
  });

  it('refuses a second writer, and shows its status meanwhile', async () => {
    const run = setUp();
    const { child, ended } = await startLongRun(run);
    const [second, status] = await Promise.all(
      ['resume out', 'status out --json'].map((line) => landau(line, run.cwd)),
    );
    child.kill('SIGINT');
    expect(second).toMatchObject({ code: 1, stderr: expect.stringContaining(`${child.pid}`) });
    expect(JSON.parse(status.stdout)).toMatchObject({ state: 'running', pointsTotal: 149_172 });
    expect((await ended).code).toBe(130);
  });

  // A limit on the size of files fills the disk for one process, and needs no privilege.
  const cramped = (cwd: string) =>
    start('bash', ['-c', `ulimit -f 16; exec "$0" "$1" ${RUN}`, process.execPath, MAIN], cwd).ended;
  const FULL = { code: 1, stderr: expect.stringMatching(/no space.*Free some space.*resume\.\n$/) };

  it('stops on a full disk, and resumes later', async () => {
    const run = setUp();
    expect(await cramped(run.cwd)).toMatchObject(FULL);
    await expectToFinish('resume out', run);
  });

  it('leaves no half of results.csv on a full disk', async () => {
    const run = await setUpFinished();
    fs.rmSync(run.results);
    expect(await cramped(run.cwd)).toMatchObject(FULL);
    expect(fs.readdirSync(join(run.cwd, 'out'))).toEqual(['journal.bin', 'landau-run.json']);
    await expectToFinish('resume out', run);
  });

  it('computes again what a torn and a corrupt record held', async () => {
    const run = await setUpFinished();
    const journal = fs.readFileSync(run.journal);
    journal[500] ^= 0x10;
    fs.writeFileSync(run.journal, journal.subarray(0, -7));
    fs.rmSync(run.results);
    const { pointsDone } = await readStatus(join(run.cwd, 'out'));
    expect(pointsDone).toBeGreaterThan(0);
    expect(pointsDone).toBeLessThan(360);
    expect((await expectToFinish('resume out', run)).stderr).toContain('torn or corrupt');
  });

  it('mends a damaged results.csv, and leaves a sound one alone', async () => {
    const run = await setUpFinished();
    fs.appendFileSync(run.results, 'x');
    await expectToFinish('resume out', run);
    const { ino } = fs.statSync(run.results);
    await expectToFinish(RUN, run);
    expect(fs.statSync(run.results).ino).toBe(ino);
  });
});
