import type { Command } from 'commander';

import type { OpticsDescription } from '../../observables/optics.js';
import {
  vacuumOf,
  withFormatOptions,
  withProgress,
  withVacuumOptions,
  withWorkOptions,
  type FormatOptions,
  type WorkOptions,
} from '../vacuum-flags.js';
import { withExamples } from '../flags.js';
import { figureFileOf, withPlotOption, type PlotFileOptions } from '../output-flags.js';

type Options = OpticsDescription & WorkOptions & FormatOptions & PlotFileOptions;

export function register(program: Command): void {
  const command = program
    .command('optics')
    .description('compute the refractive indices and the attenuation of a real photon')
    .requiredOption('--energy <ω>', 'with a unit: a value, a list, or FROM:TO:COUNT[:log]')
    .option('--angle <θ>', 'between k and B, in deg or rad, in the same forms (default: 90 deg)');
  withWorkOptions(withPlotOption(withFormatOptions(withVacuumOptions(command)))).action(run);
  withExamples(
    command,
    'landau optics --field "2.5 T" --energy "1.165 eV"',
    'landau optics --field "1e14 G" --energy "0.5 MeV:5 MeV:10" --angle "30 deg,90 deg" --csv',
    'landau optics --field "1 mpi2" --energy "1 GeV" --particle "electron,muon,2.2 MeV:2/3:3"',
  );
}

async function run(options: Options): Promise<void> {
  const { optics } = await import('../../observables/optics.js');
  const { opticsText } = await import('../text/optics-text.js');
  const { report } = await import('../text/report.js');
  const description = { ...vacuumOf(options), energy: options.energy, angle: options.angle };
  const draw = await figureFileOf(options.plot);
  const result = await withProgress(options, (work) => optics(description, work));
  if (draw) {
    const { opticsFigure } = await import('../../plot/optics.js');
    await draw('Optics of the magnetized vacuum', [opticsFigure(result)]);
  }
  await report(result, options, { text: opticsText(result) });
}
