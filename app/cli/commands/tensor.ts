import type { Command } from 'commander';

import type { TensorDescription } from '../../observables/tensor.js';
import {
  vacuumOf,
  withProgress,
  withVacuumOptions,
  withWorkOptions,
  type FormatOptions,
  type WorkOptions,
} from '../vacuum-flags.js';
import { withExamples } from '../flags.js';

type Options = TensorDescription & WorkOptions & FormatOptions;

export function register(program: Command): void {
  const command = program
    .command('tensor')
    .description('compute the complex 4×4 tensor Π^{μν} at a four-momentum')
    .requiredOption('--k <momentum>', 'ω, kx, ky, kz with B along z, as in "(2, 0.3, 0, 1) GeV"');
  withVacuumOptions(command).option(
    '--json',
    'print one JSON object, with null for what is infinite',
  );
  withWorkOptions(command).action(run);
  withExamples(
    command,
    'landau tensor --field "10 mpi2" --particle muon --k "(2, 0.3, 0, 1) GeV"',
    'landau tensor --field "1 mpi2" --particle electron,muon --k "1 GeV, 300 MeV, 0, 0" --json',
  );
}

async function run(options: Options): Promise<void> {
  const { tensor } = await import('../../observables/tensor.js');
  const { tensorText } = await import('../text/tensor-text.js');
  const { report } = await import('../text/report.js');
  const description = { ...vacuumOf(options), k: options.k };
  const result = await withProgress(options, (work) => tensor(description, work));
  await report(result, options, { text: tensorText(result) });
}
