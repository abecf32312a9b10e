import { FORM_FACTOR_NAMES } from '../../../shared/physics/estimate.js';
import { CAVEATS } from '../../observables/common/caveats.js';
import type { Row } from '../../observables/form-factors/columns.js';
import type { SummedRow } from '../../observables/summed-loops/columns.js';
import { formatFields } from '../terminal/output.js';
import { describeSwing } from './text.js';

type Field = readonly [string, string | number];

/** One point's result for a person to read, with every digit. */
export function describeRow(row: Row | SummedRow): string {
  const { method, status } = row;
  const how = describeRoute(row);
  return formatFields([
    ...describePlace(row),
    ['method', how === method ? method : `${method} (${how})`],
    ...FORM_FACTOR_NAMES.map((name): Field => [
      name,
      describeValue(row[`${name}_re`], row[`${name}_im`], row[`${name}_err`]),
    ]),
    ...(row.route.includes('averaged') ? [['swing', describeSwing(row)] as const] : []),
    ['status', status === 'ok' ? status : `${status}: ${CAVEATS[status]}`],
  ]);
}

function describePlace(row: Row | SummedRow): Field[] {
  if ('mu' in row) return (['mu', 'r', 'q'] as const).map((key) => [key, row[key]]);
  return [
    ['loops', row.particle],
    ['eB', `${row.eB_GeV2} GeV²`],
    ['kpar2', `${row.kpar2_GeV2} GeV²`],
    ['kperp2', `${row.kperp2_GeV2} GeV²`],
  ];
}

function describeRoute(row: Row | SummedRow): string {
  if (!('mu' in row) || row.route !== 'sum') return row.route;
  return `sum to lmax = ${row.lmax ?? ''}, n_max = ${row.n_max ?? ''}`;
}

function describeValue(re: number, im: number, error: number): string {
  const imaginary = im === 0 ? '' : ` ${im < 0 ? '-' : '+'} ${Math.abs(im).toExponential()} i`;
  return `${re.toExponential()}${imaginary}  ± ${error.toExponential(1)}`;
}
