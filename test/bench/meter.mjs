/** Runs the command line and measures the whole process, start-up and threads included. */
import { mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { LANDAU, start, succeeded } from '../cluster/processes.mjs';

export const METERED = [
  LANDAU[0],
  '--import',
  fileURLToPath(new URL('report-cpu.mjs', import.meta.url)),
  LANDAU[1],
];

export function meter(...args) {
  return meterProgram(LANDAU[1], ...args);
}

/** `main` is the command line of some build. */
export async function meterProgram(main, ...args) {
  const began = performance.now();
  const child = start([...METERED.slice(0, -1), main, ...args]);
  await succeeded(child);
  const wall = (performance.now() - began) / 1000;
  const { all: cpu, megabytes } = await child.log.when({ msg: 'cpu' });
  return { wall, cpu, megabytes };
}

/** `scan` is a preset's name, or the content of a scan file. */
export async function meterRun(folder, scan, ...flags) {
  const place = mkdtempSync(join(folder, 'run-'));
  const [file, out] = [join(place, 'scan.json'), join(place, 'out')];
  writeFileSync(file, JSON.stringify(scan));
  const run = await meter('run', typeof scan === 'string' ? scan : file, '--out', out, ...flags);
  const bytes = readdirSync(out).reduce((sum, name) => sum + statSync(join(out, name)).size, 0);
  rmSync(place, { recursive: true });
  return { ...run, diskMegabytes: bytes / 1e6 };
}

export function writePoints(folder, points) {
  const file = join(folder, 'points.csv');
  writeFileSync(file, ['mu,r,q', ...points.map(({ mu, r, q }) => `${mu},${r},${q}`)].join('\n'));
  return file;
}

export function meterEval(folder, points) {
  return meter('eval', writePoints(folder, points));
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function show(label, { wall, cpu, megabytes }, remark = '') {
  const figures = `${wall.toFixed(2).padStart(7)} s wall ${cpu.toFixed(2).padStart(7)} s CPU ${megabytes.toFixed(0).padStart(5)} MB`;
  console.log(`${label.padEnd(44)}${figures}   ${remark}`);
}

export function times(ratio) {
  return `${ratio >= 100 ? Math.round(ratio) : ratio.toFixed(2)}×`;
}
