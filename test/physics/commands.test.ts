import { expect, test } from 'vitest';
import { optics, tensor, thresholds } from '../../app/index.js';
import { landau, parseCsv } from '../support/landau.js';

const asJson = (result) => JSON.parse(JSON.stringify(result));

test('--json prints what the library returns', async () => {
  const flags = '--field 1mpi2 --particle muon --particle tau --json';
  const vacuum = { field: '1 mpi2', particle: ['muon', 'tau'] };
  const printed = await Promise.all([
    landau(`tensor ${flags} --k (0.4,0.1,0,0.2)GeV`),
    landau(`optics ${flags} --energy 100MeV,300MeV --angle 1rad`),
    landau(`thresholds ${flags} --kpar2 0.1GeV2:1GeV2`),
  ]);
  expect(printed.map(({ stdout }) => JSON.parse(stdout))).toEqual([
    asJson(await tensor({ ...vacuum, k: ['400 MeV', '100 MeV', 0, '200 MeV'] })),
    asJson(await optics({ ...vacuum, energy: ['0.1 GeV', '0.3 GeV'], angle: '1 rad' })),
    asJson(thresholds({ ...vacuum, kpar2: { from: '0.1 GeV2', to: '1 GeV2' } })),
  ]);
});

test('CSV reads back exactly, and its notes go to standard error', async () => {
  const { stdout, stderr } = await landau('optics --mu 100 --energy 1keV:1MeV:4:log --csv');
  const { rows } = await optics({ mu: 100, energy: '1 keV:1 MeV:4:log' });
  const asText = (row) =>
    Object.fromEntries(Object.entries(row).map(([key, value]) => [key, `${value}`]));
  expect(parseCsv(stdout)).toEqual(rows.map(asText));
  expect(stderr).toContain('First order in α fails for n∥');
});

test('the text keeps n − 1 of a laboratory field', async () => {
  const { stdout } = await landau('optics --field 2.5T --energy 1.165eV');
  expect(stdout).toMatch(/^n∥ − 1 +5\.79542766\de-23 +± /m);
});

test('a listed threshold is one where the form factors diverge', async () => {
  const { rows } = thresholds({ mu: 0.37, r: 3 });
  const result = await optics({ mu: 0.37, energy: rows.map((row) => `${row.energy_GeV} GeV`) });
  expect(rows.length).toBeGreaterThan(10);
  expect(result.rows.map(({ status }) => status)).toEqual(rows.map(() => 'threshold'));
});

test('bad input exits 2 and prints no data', async () => {
  expect(await landau('thresholds --field 2.5T --energy 1GeV')).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining('Narrow it'),
  });
});
