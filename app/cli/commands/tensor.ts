import type { Command } from 'commander';
import type { VacuumDescription } from '../../../shared/scan/vacuum.js';
import type { TensorRow } from '../../observables/tensor/columns.js';
import { collect, withExamples, withWorkOptions, type WorkOptions } from '../flags/common.js';
import {
  vacuumOf,
  withFormatOptions,
  withVacuumOptions,
  type FormatOptions,
} from '../flags/vacuum.js';

interface Options extends VacuumDescription, WorkOptions, FormatOptions {
  readonly k: readonly string[];
}

export function register(program: Command): void {
  const command = program
    .command('tensor')
    .description('compute the complex 4×4 tensor Π^{μν} at four-momenta')
    .requiredOption(
      '--k <momentum>',
      'ω, kx, ky, kz with B along z, as in "(2, 0.3, 0, 1) GeV"; repeat it, or part several with ;',
      collect,
    );
  withWorkOptions(withFormatOptions(withVacuumOptions(command))).action(run);
  withExamples(
    command,
    'landau tensor --field "10 mpi2" --particle muon --k "(2, 0.3, 0, 1) GeV"',
    'landau tensor --field "1 mpi2" --particle electron,muon --k "1 GeV, 300 MeV, 0, 0" --json',
    'landau tensor --field "10 mpi2" --particle up --k "(1, 0.3, 0, 0) GeV; (2, 0.3, 0, 0) GeV" --csv',
  );
}

async function run(options: Options): Promise<void> {
  const { tensorListOf, tensorResultOf, tensorScan } = await import('../../library/tensor.js');
  const scan = tensorScan({ ...vacuumOf(options), k: options.k.join(';') }, options);
  const { answer } = await import('../work/answer.js');
  const results = await answer<TensorRow>('tensor', scan, options);
  const { tensorListText, tensorText } = await import('../text/tensor-text.js');
  const { report } = await import('../text/report.js');
  if (results.rowCount > 1 || options.csv) {
    const list = tensorListOf(results);
    await report(list, options, { text: tensorListText(list) });
  } else {
    const result = tensorResultOf(results);
    await report(result, options, { text: tensorText(result) });
  }
}
