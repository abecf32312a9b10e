import { Counter, Gauge, Registry } from 'prom-client';

import { RELEASE } from '../../shared/text/release.js';

/** Holds what every process reports. prom-client's default metrics break the naming rules. */
export function createRegistry(role: 'run' | 'worker'): Registry {
  const registry = new Registry();
  const registers = [registry];
  new Gauge({
    name: 'landau_build_info',
    help: 'Always 1. The labels give the release, and whether this is a run or a worker.',
    labelNames: ['version', 'role'],
    registers,
  }).set({ version: RELEASE, role }, 1);
  new Counter({
    name: 'landau_process_cpu_seconds_total',
    help: 'The CPU time of this process, with all its threads.',
    registers,
    collect(): void {
      const { user, system } = process.cpuUsage();
      this.reset();
      this.inc((user + system) / 1e6);
    },
  });
  new Gauge({
    name: 'landau_process_resident_memory_bytes',
    help: 'The memory that this process holds.',
    registers,
    collect(): void {
      this.set(process.memoryUsage.rss());
    },
  });
  return registry;
}
