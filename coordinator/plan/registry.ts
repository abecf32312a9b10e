/** Every route, and the routes of every method. */
import { LIMITS } from '../../shared/physics/limits.js';
import { canAverage, type Method, type Point, type PointGrid } from '../../shared/work/points.js';
import type { Route } from '../../shared/work/routes.js';
import { bandRoute } from './band/route.js';
import { averagedRoute, isPastExactLimit } from './routes/averaged.js';
import { binsRoute } from './routes/bins.js';
import { digammaRoute } from './routes/digamma.js';
import { integralRoute } from './routes/integral.js';
import type { Obstacle, RoutePlan } from './routes/route.js';
import { zeroFieldRoute } from './routes/zero-field.js';
import { sumRoute } from './sum/route.js';

/** A plan has its blocks in this order. */
export const ROUTE_PLANS: Record<Route, RoutePlan> = {
  'zero-field': zeroFieldRoute,
  integral: integralRoute,
  digamma: digammaRoute,
  averaged: averagedRoute,
  band: bandRoute,
  bins: binsRoute,
  sum: sumRoute,
};

const EXACT_IN_A_FIELD: readonly Route[] = ['integral', 'digamma', 'band', 'sum'];
const AVERAGED_OR_EXACT: readonly Route[] = ['zero-field', 'averaged', ...EXACT_IN_A_FIELD];

/** A point takes the first that holds. If none does, the refusal says what the first in a field needs. */
export const METHOD_ROUTES: Record<Method, readonly Route[]> = {
  converged: ['zero-field', ...EXACT_IN_A_FIELD],
  truncated: ['sum'],
  integral: ['zero-field', 'integral'],
  digamma: ['zero-field', 'digamma'],
  averaged: ['zero-field', 'averaged', 'integral'],
  auto: AVERAGED_OR_EXACT,
  default: AVERAGED_OR_EXACT,
  forced: AVERAGED_OR_EXACT,
};

const BIN_ROUTES: readonly Route[] = ['bins'];

export function routeOf(method: Method, point: Point, grid: PointGrid): Route | undefined {
  for (const route of point.rTo === undefined ? METHOD_ROUTES[method] : BIN_ROUTES) {
    if (ROUTE_PLANS[route].holds(point, method, grid)) return route;
  }
  return undefined;
}

/** Why a point is past the limits of the route that it takes. */
export function obstacleOf(route: Route, point: Point, method: Method): Obstacle | undefined {
  const isAllowed =
    route === 'averaged' || route === 'bins' || (route === 'zero-field' && canAverage(method));
  if (isAllowed || !isPastExactLimit(point)) return ROUTE_PLANS[route].obstacle?.(point, method);
  const limit = LIMITS.exactMomentum.toExponential();
  return {
    cause: `r or q is too large for an exact value: the limit in size is ${limit}`,
    words: 'the momentum is too large for an exact value',
  };
}
