import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';

/** The CPUs that this process may use: those of its affinity mask, within its cgroup's quota. */
export function availableCpus(root = '/'): number {
  return Math.max(1, Math.min(availableParallelism(), Math.ceil(cpuQuota(root))));
}

/** In CPUs. A quota on any group above the process's own holds for it too. */
export function cpuQuota(root: string): number {
  const mount = posix.join(root, 'sys/fs/cgroup');
  const quotas = read(posix.join(root, 'proc/self/cgroup'))
    .split('\n')
    .flatMap((line) => {
      const match = /^\d+:([^:]*):(\/.*)$/.exec(line);
      if (!match) return [];
      const [, controllers, group] = match;
      if (controllers === '') return lineage(mount, group).map(quotaOfVersion2);
      if (!controllers.split(',').includes('cpu')) return [];
      return lineage(posix.join(mount, 'cpu'), group).map(quotaOfVersion1);
    });
  // No limit reads as "max" or -1, and a missing file as nothing.
  return Math.min(...quotas.filter((quota) => quota > 0));
}

/** The folders of a group and of all above it. In a container only the topmost may exist. */
function lineage(mount: string, group: string): string[] {
  const above = group === '/' ? [] : lineage(mount, posix.dirname(group));
  return [posix.join(mount, group), ...above];
}

function quotaOfVersion2(folder: string): number {
  const [quota, period] = read(posix.join(folder, 'cpu.max')).split(' ');
  return Number(quota) / Number(period);
}

function quotaOfVersion1(folder: string): number {
  const quota = read(posix.join(folder, 'cpu.cfs_quota_us'));
  return Number(quota) / Number(read(posix.join(folder, 'cpu.cfs_period_us')));
}

function read(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
