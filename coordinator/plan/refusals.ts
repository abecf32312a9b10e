/** Says why a method cannot take a point, in the user's terms, and what would work. */
import { InputError } from '../../shared/text/errors.js';
import { formatDuration } from '../../shared/text/format.js';
import type { Method, Point, Points, Wording } from '../../shared/work/points.js';
import { METHOD_ROUTES, ROUTE_PLANS, obstacleOf, routeOf } from './registry.js';
import { pointAt, type NumberedGrid } from './routes/patch.js';
import type { Obstacle } from './routes/route.js';

/** The methods that a refusal may suggest, the best first. */
const FALLBACKS = [
  ['converged', 'Use the method converged.'],
  ['auto', 'Use --method auto, which averages over the thresholds there.'],
] as const;

/** The method that was asked for, and the words in which it was. */
export type Asker = Pick<Points, 'method' | 'wordingOf'>;

/** `r` and `q` are indices. With no obstacle, none of the method's routes holds at the point. */
export function refusal(
  { method, wordingOf }: Asker,
  grid: NumberedGrid,
  r: number,
  q: number,
  obstacle?: Obstacle,
): InputError {
  const point = pointAt(grid, r, q);
  const wording = wordingOf?.(grid.numberOf(r, q)) ?? plainWording(point);
  const problem = obstacle ? pastLimit(wording, obstacle) : outside(method, wording);
  return new InputError(`${problem} ${cure(point, wording)}`);
}

function plainWording({ mu, r, q }: Point): Wording {
  const place = `mu = ${mu}, r = ${r}, q = ${q}`;
  return { place, strength: 'mu', parallel: 'r', perpendicular: 'q' };
}

function outside(method: Method, { place }: Wording): string {
  const [route] = METHOD_ROUTES[method].filter((route) => route !== 'zero-field');
  const { needs } = ROUTE_PLANS[route];
  return `the method ${method} needs ${needs}, which does not hold at ${place}.`;
}

function pastLimit({ place }: Wording, { cause, seconds }: Obstacle): string {
  const time = seconds ? ` It would take about ${formatDuration(seconds)} on one core.` : '';
  return `at ${place}, ${cause}.${time}`;
}

function cure(point: Point, { strength, parallel, perpendicular }: Wording): string {
  const other = FALLBACKS.find(([method]) => accepts(method, point));
  if (other) return other[1];
  const momenta = [...new Set([parallel, perpendicular])].join(' or ');
  return `Use a larger ${strength}, a smaller ${momenta}, or ${strength} = 0 for the vacuum.`;
}

function accepts(method: Method, point: Point): boolean {
  const { mu, lmax, r, q } = point;
  const route = routeOf(method, point, { mu, lmax, r: [r], q: [q] });
  return route !== undefined && !obstacleOf(route, point, method);
}
