import type { Command } from 'commander';

import { formatDuration } from '../../../shared/text/format.js';
import {
  threadsOption,
  withExamples,
  withMethodOptions,
  type MethodOptions,
  type ThreadOptions,
} from '../flags.js';
import { print, say } from '../output.js';
import { showProgress } from '../progress.js';

export function register(program: Command): void {
  const command = program
    .command('eval')
    .description('compute the points of a table, and print them as CSV in the same order')
    .argument('<points>', 'a file with the columns mu, r, q and optionally lmax, or - for stdin');
  withMethodOptions(command).addOption(threadsOption()).action(evaluateFile);
  withExamples(command, 'landau eval points.csv > results.csv');
}

async function evaluateFile(path: string, options: MethodOptions & ThreadOptions): Promise<void> {
  const { readPoints } = await import('../../input/point-file.js');
  const points = await readPoints(path);
  const { evaluateLazily, LONG_JOB } = await import('../../run/evaluate.js');
  const { CSV_HEADER, csvChunks } = await import('../../results/csv.js');

  const { update, close } = showProgress();
  const rows = await evaluateLazily(points, {
    ...options,
    force: true,
    onProgress: update,
    onEstimate(seconds): void {
      if (seconds <= LONG_JOB) return;
      say(
        `This will take an estimated ${formatDuration(seconds)} of CPU time, and an interruption ` +
          'loses it all. `landau run` takes a scan file, and can resume.',
      );
    },
  }).finally(close);

  await print(CSV_HEADER);
  for (const chunk of csvChunks(rows)) await print(chunk);
}
