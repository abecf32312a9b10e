/**
 * A comma or a point in a cell is a decimal mark, except that in `1,234` and `1.234` it may group
 * thousands. The rest of the file decides those, and where it cannot they are refused.
 */
import { InputError } from '../../shared/text/errors.js';
import { quote } from '../../shared/text/suggest.js';
import type { Delimiter } from './records.js';

export type DecimalMark = '.' | ',' | 'mixed';

const DOUBTFUL = /^[-+−]?[1-9]\d{0,2}([.,])\d{3}(?![\d.,]|[ed][-+−]?\d)/i;
const GROUPED = /^[-+−]?[1-9]\d{0,2}([., ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?(?![\d.,])/;

/** The mark of the cells that leave no doubt, or else the one that goes with the delimiter. */
export function detectDecimalMark(
  cells: Iterable<string>,
  delimiter: Delimiter,
  mayHaveComma: boolean,
): DecimalMark {
  if (!mayHaveComma && delimiter !== ';') return '.';
  let [hasPoint, hasComma] = [false, false];
  for (const cell of cells) {
    const isNew = (!hasPoint && cell.includes('.')) || (!hasComma && cell.includes(','));
    if (!isNew || DOUBTFUL.test(cell)) continue;
    const digits = ungroup(cell);
    hasPoint ||= digits.includes('.');
    hasComma ||= digits.includes(',');
    if (hasPoint && (hasComma || !mayHaveComma)) break;
  }
  if (hasPoint) return hasComma ? 'mixed' : '.';
  return hasComma || delimiter === ';' ? ',' : '.';
}

/** The cell with a decimal point and no grouping. */
export function withDecimalPoint(cell: string, field: string, mark: DecimalMark): string {
  if (isPlain(cell)) return cell;
  const doubtful = DOUBTFUL.exec(cell)?.[1];
  if (doubtful === undefined) return ungroup(cell).replace(',', '.');
  const [decimal, whole] = [cell.replace(doubtful, '.'), cell.replace(doubtful, '')];
  // No one writes ℓmax = 20 as 20,000.
  if (field === 'lmax' && (doubtful === ',' || mark === ',')) return whole;
  if (doubtful === mark) return decimal;
  const longer = cell.replace(DOUBTFUL, '$&0').replace(doubtful, mark === ',' ? ',' : '.');
  throw new InputError(
    `${field} ${quote(cell)} may be a decimal or have a thousands separator. ` +
      `Write ${quote(longer)} or ${quote(whole)}.`,
  );
}

/** Most cells need no change: any grouping would put exactly three digits after a mark. */
function isPlain(cell: string): boolean {
  return !/,|[. ]\d{3}(?!\d)/.test(cell);
}

function ungroup(cell: string): string {
  const match = GROUPED.exec(cell);
  // In 1.234e5 the point can only be the decimal mark.
  if (!match || /^[^.,]*[.,]\d{3}[ed][-+−]?\d/i.test(cell)) return cell;
  return match[0].replaceAll(match[1], '') + cell.slice(match[0].length);
}
