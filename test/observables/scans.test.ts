/** Photons, point lists, summed loops and tensors as runs, beside the commands that print them. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';

import { computePoint, computeScan, optics, readRun, tensor } from '../../app/index.js';
import { resolveScan } from '../../app/observables/resolve.js';
import { landau, MAIN, parseCsv, start } from '../support/landau.js';
import { scratch } from '../support/scratch.js';

const resultsIn = (cwd: string, run = 'out') => readFileSync(join(cwd, run, 'results.csv'), 'utf8');

function folderWith(name: string, content: unknown) {
  const cwd = scratch();
  writeFileSync(join(cwd, name), typeof content === 'string' ? content : JSON.stringify(content));
  return cwd;
}

function expectWithinErrors(found, wanted, names: string[]) {
  for (const name of names) {
    const allowed = +found[`${name}_err`] + +wanted[`${name}_err`];
    for (const part of [`${name}_re`, `${name}_im`]) {
      expect(Math.abs(found[part] - wanted[part]), part).toBeLessThanOrEqual(allowed);
    }
  }
}

describe('a scan of real photons', () => {
  const SCAN = {
    field: ['1e14 G', '1e15 G'],
    angle: ['30 deg', '90 deg'],
    energy: { from: '0.5 MeV', to: '4 MeV', count: 3 },
  };

  it('runs by field, angle and energy, with the columns and values of optics --csv', async () => {
    const cwd = folderWith('scan.json', SCAN);
    expect((await landau('run scan.json --out out', cwd)).code).toBe(0);
    const rows = parseCsv(resultsIn(cwd));
    expect(rows.map((row) => `${+row.eB_GeV2 > 1e-6} ${row.angle_deg} ${row.energy_GeV}`)).toEqual(
      [false, true].flatMap((isStrong) =>
        [30, 90].flatMap((angle) =>
          [0.0005, 0.00225, 0.004].map((e) => `${isStrong} ${angle} ${e}`),
        ),
      ),
    );
    const line = 'optics --field 1e15G --angle 30deg,90deg --energy 0.5MeV:4MeV:3 --csv';
    const printed = parseCsv((await landau(line)).stdout);
    expect(Object.keys(rows[0])).toEqual(['case', ...Object.keys(printed[0])]);
    expect(printed).toHaveLength(6);
    printed.forEach((row, i) => expectWithinErrors(rows[6 + i], row, ['chi0', 'chi1', 'chi2']));
    expect((await readRun(join(cwd, 'out'))).rows).toEqual(await computeScan(SCAN));
  });

  it('adds the loops that particle names, and takes mu for a single one', async () => {
    const photon = { field: '1 mpi2', energy: '0.5 MeV' };
    const cases = ['electron', 'muon', ['electron', 'muon']].map((particle) => ({ particle }));
    const [electron, muon, both] = await computeScan({ ...photon, cases });
    expect(both.chi1_re).toBeCloseTo(electron.chi1_re + muon.chi1_re, 10);
    const [byMu] = await computeScan({ mu: 1, energy: '1 keV' });
    const [byField] = await computeScan({ field: '1 Bc', energy: '1 keV' });
    expect(byMu).toEqual(byField);
  });

  it('is what optics gives for a list of fields', async () => {
    const { rows, eB_GeV2 } = await optics({ ...SCAN, field: '1e14 G,1e15 G' });
    expect(await computeScan(SCAN)).toMatchObject(rows);
    expect(eB_GeV2).toBeNaN();
  });
});

describe('a point file as a scan', () => {
  it.each([
    ['points', 'case,mu,r,q,lmax\nb,1.75,30,10,\na,2,0.5,1,\nb,1.75,30,10,\n"c, d",3,4,0.5,90\n'],
    [
      'photons',
      'B [G],energy [MeV],particle\n1e14,2,electron\n1e15,0.5,"electron,muon"\n1e14,3,\n',
    ],
  ])('of %s has the bytes of eval', async (_, text) => {
    const cwd = folderWith('list.csv', text);
    const printed = await landau('eval list.csv --alpha 1', cwd);
    expect(parseCsv(printed.stdout)).toHaveLength(text.split('\n').length - 2);
    expect((await landau('run list.csv --alpha 1 --out out', cwd)).code).toBe(0);
    expect(resultsIn(cwd)).toBe(printed.stdout);
    const exported = JSON.parse((await landau('export out --out -', cwd)).stdout);
    expect(exported.rows).toEqual((await readRun(join(cwd, 'out'))).rows.map(asJson));
  });

  it('keeps only the rows of the cases asked for', async () => {
    const cwd = folderWith('list.csv', 'case,mu,r,q\nb,1,0.5,1\na,2,0.5,1\nb,3,0.5,1\n');
    const rows = await computeScan(join(cwd, 'list.csv'), { cases: ['b'] });
    expect(rows.map(({ mu }) => mu)).toEqual([1, 3]);
  });
});

const asJson = (row: object) => JSON.parse(JSON.stringify(row));

describe('summed loops', () => {
  const vacuum = { particle: ['muon', 'strange', '1.27 GeV:2/3:3'], field: '10 mpi2' };

  it('agree with the tensor, with the invariant mass or with kpar2', async () => {
    const wanted = await tensor({ ...vacuum, k: '(0.5, 0.3, 0, 0) GeV' });
    for (const along of [{ invariant_mass: '0.4 GeV' }, { kpar2: '0.25 GeV2' }]) {
      const [row] = await computeScan({ ...vacuum, ...along, kperp: '0.3 GeV' });
      expect(row).toMatchObject({ kpar2_GeV2: 0.25, kperp2_GeV2: 0.09, invariant_mass_GeV: 0.4 });
      expect(row.N1_im).not.toBe(0);
      expectWithinErrors(row, wanted, ['N0', 'N1', 'N2']);
    }
  });

  it('may stand beside a single loop, and be one point', async () => {
    const momenta = { field: '10 mpi2', kpar2: '-1 GeV2', kperp: '1 GeV' };
    const cases = [{ particle: 'up' }, { particle: 'down' }, { particle: ['up', 'down'] }];
    const [up, down, both] = await computeScan({ ...momenta, cases });
    expect(both.N1_re).toBeCloseTo(up.N1_re + down.N1_re, 14);
    expect(both).toMatchObject({ particle: 'up,down', invariant_mass_GeV: null });
    expect((await computePoint({ ...momenta, particle: 'up,down' })).N1_re).toBe(both.N1_re);
  });
});

describe('the tensor at several momenta', () => {
  it('has a row for each, with the components of a single call', async () => {
    const line =
      'tensor --field 10mpi2 --particle muon --k (2,0.3,0,1)GeV --k (0.1,0,0.2,0)GeV --csv';
    const rows = parseCsv((await landau(line)).stdout);
    expect(rows.map((row) => row.omega_GeV)).toEqual(['2', '0.1']);
    const single = await tensor({ field: '10 mpi2', particle: 'muon', k: '(2, 0.3, 0, 1) GeV' });
    expect(+rows[0].Pi_tz_re_GeV2).toBe(single.Pi_re_GeV2[3][0]);
    expect(+rows[0].Pi_xx_im_GeV2).toBe(single.Pi_im_GeV2[1][1]);
  });
});

describe('physical values', () => {
  it('come back as they were typed, whatever the mass', async () => {
    const rows = await computeScan({
      field: '10 mpi2',
      kpar2: { from: '-2 GeV2', to: '-0.01 GeV2', count: 200 },
      kperp: ['1 GeV', '0.1 GeV'],
      cases: ['up', 'down', 'strange'].map((particle) => ({ particle })),
    });
    expect(new Set(rows.map((row) => row.kpar2_GeV2)).size).toBe(200);
    expect([...new Set(rows.map((row) => row.kperp2_GeV2))]).toEqual([1, 0.01]);
    const point = { particle: 'up', field: '10 mpi2', r: '-0.7 GeV2', kperp2: '(0.1 GeV)^2' };
    expect(await computePoint(point)).toMatchObject({ kpar2_GeV2: -0.7, kperp2_GeV2: 0.01 });
  });
});

describe('a refusal', () => {
  it.each([
    [{ field: '1 T', energy: '1 eV', r: 2 }, /r has no place in a scan of real photons/],
    [{ field: '1 T', angle: '5 deg' }, /energy is missing/],
    [
      { particle: ['up', 'down'], field: '1 T', r: 2, q: 1 },
      /r has no place .* summed loops.*kpar2/,
    ],
    [{ particle: ['up', 'down'], mu: 1, kpar2: 0, kperp: 0 }, /mu differs from loop to loop/],
    [{ field: '1 T', invariant_mass: '1 GeV', kperp: 0 }, /particle is missing/],
    [{ particle: 'up', field: '1 T', invariant_mass: '-1 GeV', kperp: 0 }, /zero or more/],
    [{ mu: 1, cases: [{ energy: '1 eV' }, { r: 1, q: 1 }] }, /case "case-2": r has no place/],
  ])('of %j names the cause', (description, message) => {
    expect(() => resolveScan(description)).toThrow(message);
  });

  it('of another scan in a directory names the difference', async () => {
    const out = scratch();
    await computeScan({ field: '1 T', energy: ['1 eV', '2 eV'] }, { out });
    await computeScan({ field: '1 T', energy: ['1000 meV', '2000 meV'] }, { out });
    await expect(computeScan({ field: '1 T', energy: ['1 eV', '3 eV'] }, { out })).rejects.toThrow(
      'value 2 of energy is 2e-9 there and 3e-9 here',
    );
    await expect(computeScan({ mu: 1, r: 0, q: 0 }, { out })).rejects.toThrow(
      'the kind of scan is optics there and form-factors here',
    );
  });

  it('of a long job prints a command that starts it as a run', async () => {
    const cwd = scratch();
    const line = ['point', '--mu', '0.01', '--r', '3e4', '--q', '1e3', '--lmax', '40000000'];
    const refused = await start(process.execPath, [MAIN, ...line], cwd).ended;
    expect(refused.code).toBe(2);
    const printed = /^ {2}landau (.* --out (\S+))$/m.exec(refused.stderr)!;
    const run = start(process.execPath, [MAIN, ...printed[1].split(' ')], cwd);
    await new Promise((resolve) => run.child.stderr.once('data', resolve));
    run.child.kill('SIGTERM');
    expect((await run.ended).stderr).toContain(`landau resume ${printed[2]}`);
    expect(await readRun(join(cwd, printed[2]))).toMatchObject({ state: 'interrupted' });
  });
});
