import { InputError } from '../../shared/text/errors.js';
import { LIMITS } from '../../shared/physics/limits.js';
import { CASE_KEYS } from '../../shared/scan/case.js';
import { readEntries, within } from '../../shared/scan/keys.js';
import { resolvePoint, type Point, type PointDescription } from '../../shared/scan/point.js';
import type { Row } from '../../shared/scan/row.js';
import { evaluate } from '../run/evaluate.js';
import { checkOptions, type PointOptions } from './options.js';

/** N0, N1 and N2 at one point. */
export async function computePoint(
  point: PointDescription,
  options: PointOptions = {},
): Promise<Row> {
  const [row] = await evaluate([checkPoint(point)], checkOptions(options, ['force']));
  return row;
}

/** One row for each point, in their order. Points that share μ and q share much of the work. */
export async function computePoints(
  points: readonly PointDescription[],
  options: PointOptions = {},
): Promise<Row[]> {
  if (!Array.isArray(points) || points.length > LIMITS.points) {
    throw new InputError(`points must be an array of at most ${LIMITS.points} entries.`);
  }
  const checked = Array.from(points, (point, index) =>
    within(`points[${index}]`, () => checkPoint(point)),
  );
  return evaluate(checked, checkOptions(options, ['force']));
}

function checkPoint(description: unknown): Point {
  return resolvePoint(readEntries(description, CASE_KEYS, 'a point') as PointDescription);
}
