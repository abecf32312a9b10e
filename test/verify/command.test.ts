import { Command } from 'commander';
import { expect, test, vi } from 'vitest';
import { register } from '../../app/cli/commands/verify.js';
import { print } from '../../app/cli/terminal/output.js';
import { judge } from '../../app/verify/report.js';
import { verify } from '../../app/verify/verify.js';
import { LandauError } from '../../shared/text/errors.js';

// A sound product fails no check, so the report is made up. docs/verify.md runs the real command.
vi.mock('../../app/verify/verify.js');
vi.mock('../../app/cli/terminal/output.js');

function reportWith(measured) {
  const check = judge('n_max', 'a-1', measured, [350, 381]);
  const fits = [{ case: 'a-2', coefficient: 'c1', fitted: 5.7e-8, paper: null }];
  return { full: false, passed: check.passed, checks: [check], fits, curves: {} };
}

async function run(report, ...flags) {
  vi.mocked(verify).mockResolvedValue(report);
  const program = new Command();
  register(program);
  const parsing = program.parseAsync(['verify', ...flags], { from: 'user' });
  const error = await parsing.then(
    () => undefined,
    (reason) => reason,
  );
  return { error, output: vi.mocked(print).mock.lastCall[0] };
}

test('prints the report, then fails with the names of the failed checks', async () => {
  const { error, output } = await run(reportWith(400));
  expect(output).toMatch(/FAIL +a-1 +400 +350 to 381/);
  expect(output).toMatch(/c1 +5.700e-8 +-\n/);
  expect(output).toContain('0 of 1 checks passed');
  expect(error.constructor).toBe(LandauError);
  expect(error.message).toContain('n_max: a-1');
});

test('takes --full, and prints the whole report with --json', async () => {
  const report = reportWith(371);
  const { error, output } = await run(report, '--full', '--json');
  expect(error).toBeUndefined();
  expect(JSON.parse(output)).toEqual(report);
  expect(vi.mocked(verify).mock.lastCall[0].full).toBe(true);
});
