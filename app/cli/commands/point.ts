import type { Command } from 'commander';

import type { PointDescription } from '../../../shared/scan/point.js';
import { describeRow } from '../text/point-text.js';
import {
  threadsOption,
  withExamples,
  withFieldOptions,
  withMethodOptions,
  withMomentumOptions,
  type MethodOptions,
  type ThreadOptions,
} from '../flags.js';
import { print } from '../output.js';
import { showProgress } from '../progress.js';

interface Options extends Omit<PointDescription, 'lmax'>, MethodOptions, ThreadOptions {
  readonly json?: boolean;
  readonly force?: boolean;
}

export function register(program: Command): void {
  const command = program.command('point').description('compute N0, N1 and N2 at one point');
  withMethodOptions(withMomentumOptions(withFieldOptions(command)))
    .option('--json', 'print one JSON object, with the names of the CSV columns')
    .option('--force', 'go ahead even if it would take over ten minutes')
    .addOption(threadsOption())
    .action(point);
  withExamples(
    command,
    'landau point --mu 1.75 --r 30 --q 10',
    'landau point --particle muon --field "10 mpi2" --kpar2 "1 GeV2" --kperp "0.5 GeV" --json',
  );
}

async function point(options: Options): Promise<void> {
  const { resolvePoint } = await import('../../../shared/scan/point.js');
  const points = [resolvePoint(options)];
  const { evaluate } = await import('../../run/evaluate.js');
  const { update, close } = showProgress();
  const [row] = await evaluate(points, { ...options, onProgress: update }).finally(close);
  await print(options.json ? `${JSON.stringify(row)}\n` : describeRow(row));
}
