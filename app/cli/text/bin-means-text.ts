import { TESLA } from '../../../shared/units/constants.js';
import type { BinMeansResult } from '../../library/bin-means.js';
import { aligned, describeVacuum, energy, plain, plusMinus, scientific } from './text.js';

const DIGITS = 5;

export function* binMeansText(result: BinMeansResult): Generator<string> {
  const hasFields = Number.isNaN(result.eB_GeV2);
  const mean = (value: number, err: number): string[] => [
    scientific(value, DIGITS),
    plusMinus(value, err),
  ];
  yield* aligned(describeVacuum(result));
  yield '';
  yield* aligned([
    [
      ...(hasFields ? ['B'] : []),
      'ω from',
      'ω to',
      'θ',
      ' κ∥ (GeV)',
      '',
      ' κ⊥ (GeV)',
      '',
      'status',
    ],
    ...result.rows.map((row) => [
      ...(hasFields ? [`${plain(row.eB_GeV2 / TESLA)} T`] : []),
      energy(row.energy_from_GeV),
      energy(row.energy_to_GeV),
      `${plain(row.angle_deg)}°`,
      ...mean(row.kappa_par_GeV, row.kappa_par_err_GeV),
      ...mean(row.kappa_perp_GeV, row.kappa_perp_err_GeV),
      row.status,
    ]),
  ]);
}
