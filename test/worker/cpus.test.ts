import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

import { expect, it, onTestFinished } from 'vitest';

import { availableCpus, cpuQuota } from '../../worker/cpus.js';

function system(groups: string, files: Record<string, string>) {
  const root = mkdtempSync(join(tmpdir(), 'landau-cpus-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const entries = Object.entries(files).map(([name, text]) => [`sys/fs/cgroup/${name}`, text]);
  for (const [name, text] of [['proc/self/cgroup', groups], ...entries]) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), `${text}\n`);
  }
  return root;
}

it('takes the tightest quota among a group and those above it', () => {
  const root = system('0::/slurm/job/step', {
    'slurm/cpu.max': '800000 100000',
    'slurm/job/cpu.max': '250000 100000',
    'slurm/job/step/cpu.max': 'max 100000',
  });
  expect(cpuQuota(root)).toBe(2.5);
});

it('reads version 1 in a container, which sees only its own group', () => {
  const root = system('5:memory:/docker/1\n4:cpu,cpuacct:/docker/1', {
    'cpu/cpu.cfs_quota_us': '50000',
    'cpu/cpu.cfs_period_us': '100000',
  });
  expect(cpuQuota(root)).toBe(0.5);
  expect(availableCpus(root)).toBe(1);
});

it('uses the whole affinity mask where there is no quota', () => {
  const unlimited = { 'cpu/cpu.cfs_quota_us': '-1', 'cpu/cpu.cfs_period_us': '100000' };
  expect(availableCpus(system('4:cpu:/', unlimited))).toBe(availableParallelism());
  expect(availableCpus(system('', {}))).toBe(availableParallelism());
});
