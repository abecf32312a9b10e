import type { Command } from 'commander';

import type { VacuumDescription } from '../../../shared/scan/vacuum.js';
import type { OpticsDescription } from '../../library/optics.js';
import type { Row } from '../../plot/sheet/variables.js';
import {
  vacuumOf,
  withFormatOptions,
  withVacuumOptions,
  type FormatOptions,
} from '../vacuum-flags.js';
import { withExamples, withWorkOptions, type WorkOptions } from '../flags.js';
import { figureFileOf, samplerOf, withPlotOption, type PlotFileOptions } from '../output-flags.js';

type Options = VacuumDescription &
  Pick<OpticsDescription, 'energy' | 'angle'> &
  WorkOptions &
  FormatOptions &
  PlotFileOptions;

export function register(program: Command): void {
  const command = program
    .command('optics')
    .description('compute the refractive indices and the attenuation of real photons')
    .requiredOption(
      '--energy <ω>',
      'an energy or a wavelength: a value, a list, or FROM:TO:COUNT[:log]',
    )
    .option('--angle <θ>', 'between k and B, in deg or rad, in the same forms (default: 90 deg)');
  withWorkOptions(withPlotOption(withFormatOptions(withVacuumOptions(command)))).action(run);
  command.addHelpText(
    'after',
    '\n--field and --mu take lists and ranges too. The default loop is the electron.',
  );
  withExamples(
    command,
    'landau optics --field "2.5 T" --energy "1.165 eV"',
    'landau optics --field "1e13 G,1e14 G" --energy "0.5 MeV:5 MeV:10" --angle "30 deg,90 deg" --csv',
    'landau optics --field "1 mpi2" --energy "1 GeV" --particle "electron,muon,2.2 MeV:2/3:3"',
  );
}

async function run(options: Options): Promise<void> {
  const { opticsResultOf, opticsScan } = await import('../../library/optics.js');
  const { energy, angle } = options;
  const scan = opticsScan({ ...vacuumOf(options), energy, angle }, options);
  const draw = await figureFileOf(options.plot);
  const { answer } = await import('../answer.js');
  const results = await answer<Row>('optics', scan, options);
  const result = opticsResultOf(results);
  if (draw) {
    const { opticsFigures } = await import('../../plot/optics.js');
    await draw('Optics of the magnetized vacuum', await opticsFigures(results, samplerOf(options)));
  }
  const { opticsText } = await import('../text/optics-text.js');
  const { report } = await import('../text/report.js');
  await report(result, options, { text: opticsText(result) });
}
