import type { Command } from 'commander';
import type { Value } from '../../../shared/units/number.js';
import type { VacuumDescription } from '../../../shared/scan/vacuum.js';
import type { PointDescription } from '../../../shared/scan/point.js';
import type { Row } from '../../observables/form-factors/columns.js';
import type { SummedRow } from '../../observables/summed-loops/columns.js';
import {
  withExamples,
  withMomentumOptions,
  withWorkOptions,
  type WorkOptions,
} from '../flags/common.js';
import { print } from '../terminal/output.js';
import { vacuumOf, withVacuumOptions } from '../flags/vacuum.js';

interface Options
  extends VacuumDescription, Omit<PointDescription, 'lmax' | 'particle'>, WorkOptions {
  readonly invariantMass?: Value;
  readonly json?: boolean;
}

export function register(program: Command): void {
  const command = program.command('point').description('compute N0, N1 and N2 at one point');
  withWorkOptions(withMomentumOptions(withVacuumOptions(command)))
    .option('--json', 'print one JSON object, with the names of the CSV columns')
    .action(point);
  withExamples(
    command,
    'landau point --mu 1.75 --r 30 --q 10',
    'landau point --particle muon --field "10 mpi2" --kpar2 "1 GeV2" --kperp "0.5 GeV" --json',
    'landau point --particle up,down --field "10 mpi2" --invariant-mass "1 GeV" --kperp "1 GeV"',
  );
}

async function point(options: Options): Promise<void> {
  const { r, kpar2, invariantMass, q, kperp, kperp2 } = options;
  const momenta = { r, kpar2, invariant_mass: invariantMass, q, kperp, kperp2 };
  const { scanOfPoint } = await import('../../observables/point.js');
  const scan = scanOfPoint({ ...vacuumOf(options), ...momenta }, options);
  const { answer } = await import('../work/answer.js');
  const { describeRow } = await import('../text/point-text.js');
  const [row] = (await answer<Row | SummedRow>('point', scan, options)).rows();
  await print(options.json ? `${JSON.stringify(row)}\n` : describeRow(row));
}
