import type { Command } from 'commander';

import type { MetricsOptions } from '../../service/options.js';
import { withRunMetricsOptions } from '../flags/metrics.js';
import {
  parseDirectory,
  threadsOption,
  withExamples,
  type ThreadOptions,
} from '../flags/common.js';

export function register(program: Command): void {
  const command = program
    .command('resume')
    .description('go on with the scan of a run directory')
    .argument('<dir>', 'the run directory', parseDirectory)
    .addOption(threadsOption())
    .action(resume);
  withRunMetricsOptions(command);
  withExamples(command, 'landau resume runs/quick');
}

async function resume(directory: string, options: ThreadOptions & MetricsOptions): Promise<void> {
  const { readHead } = await import('../../../coordinator/store/directory/inspect.js');
  const { scan, shard } = await readHead(directory);
  const { runLocally } = await import('../work/local-run.js');
  await runLocally(scan, directory, { ...options, shard });
}
