/** The closed form for the vacuum. */
import { lineRoute } from './line-blocks.js';
import type { RoutePlan } from './route.js';

const POINT_SECONDS = 2e-7;

export const zeroFieldRoute: RoutePlan = lineRoute({
  route: 'zero-field',
  needs: 'mu = 0',
  seconds: ({ r }) => POINT_SECONDS * r.length,
});
