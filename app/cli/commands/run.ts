import type { Command } from 'commander';

import type { MetricsOptions } from '../../service/options.js';
import { withRunMetricsOptions } from '../metrics-flags.js';
import {
  overridesOf,
  parseDirectory,
  threadsOption,
  withExamples,
  withScanOptions,
  type ScanOptions,
  type ThreadOptions,
} from '../flags.js';

interface Options extends ScanOptions, ThreadOptions, MetricsOptions {
  readonly out?: string;
}

export function register(program: Command): void {
  const command = program
    .command('run')
    .description('compute a scan on this machine, or go on with it')
    .argument('<scan>', 'a YAML or JSON file, or a preset: quick, paper or production')
    .option('--out <dir>', 'the run directory (default: runs/SCAN)', parseDirectory)
    .addOption(threadsOption())
    .action(run);
  withRunMetricsOptions(withScanOptions(command));
  withExamples(command, 'landau run quick', 'landau run production --case a-1 --out runs/a-1');
}

async function run(source: string, options: Options): Promise<void> {
  const { loadScan } = await import('../../input/scan-file.js');
  const { defaultDirectory } = await import('../default-directory.js');
  const overrides = overridesOf(options);
  const scan = await loadScan(source, overrides);
  const { runLocally } = await import('../local-run.js');
  await runLocally(scan, options.out ?? defaultDirectory(source, overrides, scan), options);
}
