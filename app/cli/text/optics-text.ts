import { fromColumns } from '../../../shared/physics/estimate.js';
import { TESLA } from '../../../shared/units/constants.js';
import type { OpticsResult } from '../../library/optics.js';
import type { OpticsRow } from '../../observables/optics/columns.js';
import { aligned, complex, describeVacuum, energy, plain, plusMinus, scientific } from './text.js';

const TABLE_DIGITS = 7;
const COMPLEX_QUANTITIES = [
  ['χ0', 'chi0'],
  ['χ1', 'chi1'],
  ['χ2', 'chi2'],
  ['n∥ − 1', 'n_par_minus_1'],
  ['n⊥ − 1', 'n_perp_minus_1'],
] as const;

/** All about one photon, or a table of the main columns for several. */
export function* opticsText(result: OpticsResult): Generator<string> {
  const { rows } = result;
  const photon = ['photon', `ω = ${energy(rows[0].energy_GeV)}, θ = ${plain(rows[0].angle_deg)}°`];
  yield* aligned([...describeVacuum(result), ...(rows.length === 1 ? [photon] : [])]);
  yield '';
  yield* aligned(rows.length === 1 ? details(rows[0]) : table(rows, Number.isNaN(result.eB_GeV2)));
}

function details(row: OpticsRow): string[][] {
  return [
    ...COMPLEX_QUANTITIES.map(([label, name]) => {
      const value = fromColumns(name, row);
      return [label, complex(value), plusMinus(value.re, value.err)];
    }),
    [
      'Re(n∥ − n⊥)',
      scientific(row.birefringence),
      plusMinus(row.birefringence, row.birefringence_err),
    ],
    [
      'κ∥',
      `${scientific(row.kappa_par_GeV)} GeV`,
      plusMinus(row.kappa_par_GeV, row.kappa_par_err_GeV),
    ],
    [
      'κ⊥',
      `${scientific(row.kappa_perp_GeV)} GeV`,
      plusMinus(row.kappa_perp_GeV, row.kappa_perp_err_GeV),
    ],
    ['1/κ∥', `${scientific(row.length_par_m)} m`],
    ['1/κ⊥', `${scientific(row.length_perp_m)} m`],
    ['status', ` ${row.status}`],
  ];
}

function table(rows: readonly OpticsRow[], hasFields: boolean): string[][] {
  return [
    [
      ...(hasFields ? ['B'] : []),
      'ω',
      'θ',
      ' Re n∥ − 1',
      ' Re n⊥ − 1',
      ' ±',
      ' 1/κ∥ (m)',
      ' 1/κ⊥ (m)',
      'status',
    ],
    ...rows.map((row) => [
      ...(hasFields ? [`${plain(row.eB_GeV2 / TESLA)} T`] : []),
      energy(row.energy_GeV),
      `${plain(row.angle_deg)}°`,
      scientific(row.n_par_minus_1_re, TABLE_DIGITS),
      scientific(row.n_perp_minus_1_re, TABLE_DIGITS),
      scientific(Math.max(row.n_par_minus_1_err, row.n_perp_minus_1_err), 1),
      scientific(row.length_par_m, TABLE_DIGITS),
      scientific(row.length_perp_m, TABLE_DIGITS),
      row.status,
    ]),
  ];
}
