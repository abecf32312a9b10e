import type { Row } from '../../../shared/scan/row.js';
import { CAVEATS } from '../../results/caveats.js';
import { formatFields } from '../output.js';

/** One point's result for a person to read, with every digit. */
export function describeRow(row: Row): string {
  const { method, route, lmax, n_max, status } = row;
  const how = route === 'sum' ? `sum to lmax = ${lmax ?? ''}, n_max = ${n_max ?? ''}` : route;
  return formatFields([
    ['mu', row.mu],
    ['r', row.r],
    ['q', row.q],
    ['method', how === method ? method : `${method} (${how})`],
    ['N0', describeValue(row.N0_re, row.N0_im, row.N0_err)],
    ['N1', describeValue(row.N1_re, row.N1_im, row.N1_err)],
    ['N2', describeValue(row.N2_re, row.N2_im, row.N2_err)],
    ['status', status === 'ok' ? status : `${status}: ${CAVEATS[status]}`],
  ]);
}

function describeValue(re: number, im: number, error: number): string {
  const imaginary = im === 0 ? '' : ` ${im < 0 ? '-' : '+'} ${Math.abs(im).toExponential()} i`;
  return `${re.toExponential()}${imaginary}  ± ${error.toExponential(1)}`;
}
