/** The digamma form along the field. Its cost counts the panels of its quadrature. */
import { log } from '../../../shared/numerics/elementary.js';
import { lineRoute } from './line-blocks.js';
import type { RoutePlan } from './route.js';

const PANEL_SECONDS = 2.6e-5;

export const digammaRoute: RoutePlan = lineRoute({
  route: 'digamma',
  needs: 'q = 0',
  needsInWords: 'a photon along the field',
  seconds: ({ mu, r }) => r.reduce((seconds, r) => seconds + PANEL_SECONDS * countPanels(mu, r), 0),
});

/** Panels grow geometrically from the scale of the nearest pole. Those with one Ψ count a quarter. */
function countPanels(mu: number, r: number): number {
  const towardsEnd = log(1 + Math.abs(r) + mu);
  if (r < 1) return 2.3 + towardsEnd + log(1 + 1 / (1 - r)) / 2;
  const levels = r / (2 * mu);
  return levels > 8 ? 6 + towardsEnd + log(levels) / 2 : 4 + levels + (log(r) + towardsEnd) / 4;
}
