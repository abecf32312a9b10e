import { LIMITS } from '../../shared/physics/limits.js';
import { settleQ } from '../../shared/scan/keys.js';
import { resolvePoint, type PointDescription } from '../../shared/scan/point.js';
import { buildPointTable } from '../../shared/scan/point-table.js';
import { InputError } from '../../shared/text/errors.js';
import { readEntries, within } from '../../shared/text/mapping.js';
import type { Row } from '../observables/form-factors/columns.js';
import { POINT_KEYS } from '../observables/form-factors/reader.js';
import { scanOfPoint, type SummedPointDescription } from '../observables/point.js';
import { scanOfTable } from '../observables/resolve.js';
import type { SummedRow } from '../observables/summed-loops/columns.js';
import { answer } from './answer.js';
import { checkOptions, type PointOptions } from './options.js';

/** N0, N1 and N2 at one point, of one loop or of several added. */
export function computePoint(point: PointDescription, options?: PointOptions): Promise<Row>;
export function computePoint(
  point: SummedPointDescription,
  options?: PointOptions,
): Promise<SummedRow>;
export async function computePoint(point: unknown, options: PointOptions = {}): Promise<unknown> {
  const checked = checkOptions(options, ['force']);
  return (await answer(scanOfPoint(point, checked), checked)).rowAt(0);
}

/** One row for each point, in their order. Points that share μ and q share much of the work. */
export async function computePoints(
  points: readonly PointDescription[],
  options: PointOptions = {},
): Promise<Row[]> {
  if (!Array.isArray(points) || points.length > LIMITS.points) {
    throw new InputError(`points must be an array of at most ${LIMITS.points} entries.`);
  }
  const table = buildPointTable();
  for (const [index, point] of points.entries()) {
    within(`points[${index}]`, () => {
      table.add(
        resolvePoint(readEntries(settleQ(point), POINT_KEYS, 'a point') as PointDescription),
      );
    });
  }
  const checked = checkOptions(options, ['force']);
  if (points.length === 0) return [];
  return [...(await answer<Row>(scanOfTable(table.finish(), checked), checked)).rows()];
}
