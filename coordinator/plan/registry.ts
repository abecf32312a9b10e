/** Every route, and the routes of every method. */
import type { Method, Point, PointGrid } from '../../shared/work/points.js';
import type { Route } from '../../shared/work/routes.js';
import { digammaRoute } from './routes/digamma.js';
import { integralRoute } from './routes/integral.js';
import type { RoutePlan } from './routes/route.js';
import { zeroFieldRoute } from './routes/zero-field.js';
import { sumRoute } from './sum/route.js';

/** A plan has its blocks in this order. */
export const ROUTE_PLANS: Record<Route, RoutePlan> = {
  'zero-field': zeroFieldRoute,
  integral: integralRoute,
  digamma: digammaRoute,
  sum: sumRoute,
};

/** A point takes the first that holds. If none does, the refusal says what the last one needs. */
export const METHOD_ROUTES: Record<Method, readonly Route[]> = {
  converged: ['zero-field', 'integral', 'digamma', 'sum'],
  truncated: ['sum'],
  integral: ['zero-field', 'integral'],
  digamma: ['zero-field', 'digamma'],
};

export function routeOf(method: Method, point: Point, grid: PointGrid): Route | undefined {
  for (const route of METHOD_ROUTES[method]) {
    if (ROUTE_PLANS[route].holds(point, method, grid)) return route;
  }
  return undefined;
}
