import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';

import { InputError, binMeans, optics } from '../../dist/app/index.js';
import { landau, parseCsv } from '../support/landau.js';
import { scratch } from '../support/scratch.js';

describe('bin means', () => {
  test('of a scan file are those of optics --bins', async () => {
    const folder = scratch();
    const bins = '{ from: 1 MeV, to: 8 MeV, count: 3, scale: log }';
    writeFileSync(join(folder, 's.yaml'), `name: bins\nfield: [1e13 G, 1e14 G]\nbins: ${bins}\n`);
    const [run, printed] = await Promise.all([
      landau('run s.yaml --out run', folder),
      landau('optics --field 1e13G,1e14G --bins 1MeV:8MeV:3:log --csv'),
    ]);
    expect(run.code, run.stderr).toBe(0);
    expect(readFileSync(join(folder, 'run/results.csv'), 'utf8')).toBe(printed.stdout);
    const edges = parseCsv(printed.stdout).map((row) => [row.energy_from_GeV, row.energy_to_GeV]);
    const expected = [0.001, 0.002, 0.002, 0.004, 0.004, 0.008];
    expect(edges.flat().map(Number)).toEqual([...expected, ...expected]);
  });

  test('of a thin bin are κ itself, at any angle and with several loops', async () => {
    const vacuum = { field: '1 mpi2', particle: 'muon,90 MeV:2/3:3', angle: '40 deg' };
    const [mean] = (await binMeans({ ...vacuum, bins: ['1.299999 GeV', '1.300001 GeV'] })).rows;
    const [photon] = (await optics({ ...vacuum, energy: '1.3 GeV' })).rows;
    expect(mean.kappa_par_GeV / photon.kappa_par_GeV).toBeCloseTo(1, 5);
    expect(mean.kappa_perp_GeV / photon.kappa_perp_GeV).toBeCloseTo(1, 5);
  });

  test.each([
    ['2 MeV:1 MeV:3', {}, /run backwards: from = 2 MeV, to = 1 MeV/],
    ['1 MeV,3 MeV,2 MeV', {}, /run backwards: from = 3 MeV, to = 2 MeV/],
    ['1 MeV:3 MeV:2,2 MeV:4 MeV:2', {}, /overlap.*from = 2 MeV.*to = 3 MeV/],
    ['1 MeV:2 MeV:1e9', {}, /too many: the limit is 100,000/],
    ['1 MeV:2 MeV:60000,2 MeV:3 MeV:60000', {}, /120,000 bins are too many/],
    ['1 MeV:1 MeV:1', {}, /too narrow/],
    ['1 MeV', {}, /must be ranges.*edges/],
    ['1 MeV:2 MeV:1', { method: 'truncated' }, /truncated gives no means/],
    ['1 MeV:2 MeV:1', { lmax: 100 }, /no lmax/],
  ])('refuse %s with %o', async (bins, options, message) => {
    const answer = binMeans({ field: '1e14 G', bins }, options);
    await expect(answer).rejects.toThrow(InputError);
    await expect(answer).rejects.toThrow(message);
  });
});
