/**
 * Sets `landau plan` against a real run, and exits 1 if it is off by more than a factor of 1.5.
 * node test/bench/plan.mjs [SCAN...]   (default: paper production)
 */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { LANDAU } from '../cluster/processes.mjs';

export const MAX_FACTOR = 1.5;

/** `measuredSeconds` is the CPU time of a whole run, if the caller has one. Else this makes one. */
export function checkPlan(scan, { flags = [], measuredSeconds } = {}) {
  const plan = JSON.parse(execFileSync(LANDAU[0], [LANDAU[1], 'plan', scan, ...flags, '--json']));
  const run = measuredSeconds === undefined ? measureRun(scan, flags) : { measuredSeconds };
  const ratio = plan.cpuSeconds / run.measuredSeconds;
  return {
    scan,
    plannedSeconds: plan.cpuSeconds,
    plannedBytes: plan.diskBytes,
    ...run,
    ratio,
    passed: Math.max(ratio, 1 / ratio) <= MAX_FACTOR,
  };
}

function measureRun(scan, flags) {
  const folder = mkdtempSync(join(tmpdir(), 'landau-plan-'));
  try {
    const command = [...LANDAU, 'run', scan, ...flags, '--out', folder];
    // The last line of the shell's `times` is the user and the system time of its children.
    const times = execFileSync('sh', ['-c', '"$@" && times', 'sh', ...command]).toString();
    const [user, system] = [...times.matchAll(/(\d+)m([\d.]+)s/g)]
      .slice(-2)
      .map(([, minutes, seconds]) => 60 * minutes + Number(seconds));
    const sizes = readdirSync(folder).map((name) => statSync(join(folder, name)).size);
    return { measuredSeconds: user + system, measuredBytes: sizes.reduce((a, b) => a + b) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const scans = process.argv.length > 2 ? process.argv.slice(2) : ['paper', 'production'];
  const checks = scans.map((scan) => checkPlan(scan));
  console.table(checks);
  if (!checks.every(({ passed }) => passed)) process.exitCode = 1;
}
