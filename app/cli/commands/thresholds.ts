import type { Command } from 'commander';

import type { ThresholdRow, ThresholdsDescription } from '../../library/thresholds.js';
import {
  vacuumOf,
  withFormatOptions,
  withVacuumOptions,
  type FormatOptions,
} from '../flags/vacuum.js';
import { withExamples } from '../flags/common.js';

const COLUMNS: readonly (keyof ThresholdRow)[] = [
  'particle',
  'n',
  'l',
  'r',
  'kpar2_GeV2',
  'energy_GeV',
];

export function register(program: Command): void {
  const command = program
    .command('thresholds')
    .description('list the Landau thresholds in a range, with their levels')
    .option('--r <range>', 'the range in r = k∥²/4m²: FROM:TO, or TO alone')
    .option('--kpar2 <range>', 'in place of --r: the range in k∥², with units')
    .option('--energy <range>', "in place of --r: the range in a real photon's energy, with units")
    .option('--angle <θ>', "that photon's angle to B, in deg or rad (default: 90 deg)");
  withFormatOptions(withVacuumOptions(command)).action(run);
  withExamples(
    command,
    'landau thresholds --field "1e14 G" --energy "1 MeV:4 MeV" --angle "60 deg"',
    'landau thresholds --field "10 mpi2" --particle muon --r 100 --csv',
  );
}

async function run(options: ThresholdsDescription & FormatOptions): Promise<void> {
  const { thresholds } = await import('../../library/thresholds.js');
  const { thresholdsText } = await import('../text/thresholds-text.js');
  const { report } = await import('../text/report.js');
  const { r, kpar2, energy, angle } = options;
  const result = thresholds({ ...vacuumOf(options), r, kpar2, energy, angle });
  await report(result, options, { text: thresholdsText(result), columns: COLUMNS });
}
