import type { Command } from 'commander';

import type { MetricsOptions } from '../../service/options.js';
import { withRunMetricsOptions } from '../metrics-flags.js';
import {
  SCAN_ARGUMENT,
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
    .argument('<scan>', SCAN_ARGUMENT)
    .option('--out <dir>', 'the run directory (default: runs/SCAN)', parseDirectory)
    .addOption(threadsOption())
    .action(run);
  withRunMetricsOptions(withScanOptions(command));
  withExamples(command, 'landau run quick', 'landau run production --case a-1 --out runs/a-1');
}

async function run(source: string, options: Options): Promise<void> {
  const { scan, directory } = await (await import('../scan-argument.js')).openScan(source, options);
  const { runLocally } = await import('../local-run.js');
  await runLocally(scan, directory, options);
}
