/**
 * A user's script, written for release 0.1.0 (commit 65f7ef4). It prints all that it was told.
 * test/fixtures/release-0.1.0.json is its output there, and neither may change.
 *
 *     node test/release/script.mjs CHECKOUT
 */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

import { parse } from 'csv-parse/sync';

const dist = resolve(process.argv[2], 'dist/app');
const library = await import(pathToFileURL(join(dist, 'index.js')));
const cwd = mkdtempSync(join(tmpdir(), 'landau-script-'));

function landau(line) {
  const args = [join(dist, 'cli/main.js'), ...line.split(' ')];
  return execFileSync(process.execPath, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
}
const table = (text) => ({
  header: text.split('\n', 1)[0].split(','),
  rows: parse(text, { columns: true, cast: true }),
});
const withoutNotes = (result) => ({ ...result, notes: result.notes.length });

const scan = {
  cases: [
    { name: 'quark', mass: '0.1 GeV', charge: '2/3', colours: 3, field: '10 mpi2' },
    { name: 'plain', mu: [0, 1.75] },
  ],
  r: [-2, 30.5],
  q: [0, 10],
};
writeFileSync(join(cwd, 'scan.json'), JSON.stringify(scan));
writeFileSync(join(cwd, 'points.csv'), 'Mu;R;Q;lmax\n1,75;0,5;10;\n1,75;30;10;400\n');
landau('run scan.json --threads 1');
const { rows, state, pointsDone, scan: stored } = await library.readRun(join(cwd, 'runs/scan'));
const magnetar = { field: '1e15 G', particle: ['electron', 'muon'] };
const truncated = { method: 'truncated', lmax: 300, alpha: 1 };

const told = {
  exports: Object.fromEntries(Object.keys(library).map((name) => [name, typeof library[name]])),
  computePoint: await library.computePoint({
    particle: 'muon',
    field: '10 mpi2',
    r: 30,
    kperp: '0.5 GeV',
  }),
  computePoints: await library.computePoints(
    [0.5, 2, 8].map((r) => ({ mu: 1.75, r, q: 10 })),
    truncated,
  ),
  computeScan: await library.computeScan(scan, { cases: ['quark'], ...truncated }),
  readRun: { rows, state, pointsDone, stored },
  optics: withoutNotes(
    await library.optics({ ...magnetar, energy: '1 keV:20 MeV:3:log', angle: '30 deg' }),
  ),
  tensor: withoutNotes(await library.tensor({ ...magnetar, k: ['3 MeV', '1 MeV', 0, '2 MeV'] })),
  thresholds: withoutNotes(library.thresholds({ ...magnetar, energy: '10 MeV' })),
  resultsCsv: table(readFileSync(join(cwd, 'runs/scan/results.csv'), 'utf8')),
  point: JSON.parse(landau('point --mu 17.45 --r 250 --q 150 --json')),
  eval: table(landau('eval points.csv --method truncated')),
  opticsCsv: table(landau('optics --field 2.5T --energy 1.165eV,0.3MeV --csv')),
  thresholdsCsv: table(landau('thresholds --field 1e14G --energy 3MeV --csv')),
  status: { ...JSON.parse(landau('status runs/scan --json')), releases: undefined },
  exported: JSON.parse(landau('export runs/scan --out -')).columns,
};
rmSync(cwd, { recursive: true });
console.log(JSON.stringify(told));
