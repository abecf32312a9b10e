import { Option, type Command } from 'commander';

import type { Scan } from '../../../shared/scan/scan.js';
import type { VacuumDescription } from '../../../shared/scan/vacuum.js';
import type { BinMeansDescription } from '../../library/bin-means.js';
import type { OpticsDescription } from '../../library/optics.js';
import type { Row } from '../../plot/sheet/variables.js';
import type { Results } from '../../results/results.js';
import {
  vacuumOf,
  withFormatOptions,
  withVacuumOptions,
  type FormatOptions,
} from '../flags/vacuum.js';
import { withExamples, withWorkOptions, type WorkOptions } from '../flags/common.js';
import { figureFileOf, withPlotOption, type PlotFileOptions } from '../flags/files.js';

type Options = VacuumDescription &
  Pick<OpticsDescription, 'energy' | 'angle'> &
  Partial<Pick<BinMeansDescription, 'bins'>> &
  WorkOptions &
  FormatOptions &
  PlotFileOptions;

export function register(program: Command): void {
  const command = program
    .command('optics')
    .description('compute the refractive indices and the attenuation of real photons')
    .option('--energy <ω>', 'an energy or a wavelength: a value, a list, or FROM:TO:COUNT[:log]')
    .addOption(
      new Option(
        '--bins <range>',
        'in place of --energy: the mean attenuation in each bin of FROM:TO:COUNT[:log]',
      ).conflicts('energy'),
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
    'landau optics --field "1e12 G" --bins "10 MeV:10 GeV:30:log"',
    'landau optics --field "1 mpi2" --energy "1 GeV" --particle "electron,muon,2.2 MeV:2/3:3"',
  );
}

async function run(options: Options): Promise<void> {
  await (options.bins === undefined ? runPhotons(options) : runBins(options));
}

async function runPhotons(options: Options): Promise<void> {
  const { opticsResultOf, opticsScan } = await import('../../library/optics.js');
  const { energy, angle } = options;
  const scan = opticsScan({ ...vacuumOf(options), energy, angle }, options);
  const result = opticsResultOf(await answerAndDraw(scan, options));
  const { opticsText } = await import('../text/optics-text.js');
  const { report } = await import('../text/report.js');
  await report(result, options, { text: opticsText(result) });
}

async function runBins(options: Options): Promise<void> {
  const { binMeansOf, binScan } = await import('../../library/bin-means.js');
  const { bins, angle } = options;
  const scan = binScan({ ...vacuumOf(options), bins, angle }, options);
  const result = binMeansOf(await answerAndDraw(scan, options));
  const { binMeansText } = await import('../text/bin-means-text.js');
  const { report } = await import('../text/report.js');
  await report(result, options, { text: binMeansText(result) });
}

async function answerAndDraw(scan: Scan, options: Options): Promise<Results<Row>> {
  const draw = await figureFileOf(options.plot);
  const { answer, samplerOf } = await import('../work/answer.js');
  const results = await answer<Row>('optics', scan, options);
  if (draw) {
    const { opticsFigures } = await import('../../plot/optics.js');
    await draw('Optics of the magnetized vacuum', await opticsFigures(results, samplerOf(options)));
  }
  return results;
}
