/** What the plan and the workers both know of a route that computes lines. */
import { gapOf } from '../physics/averaging.js';
import { bandHolds, bandOf, countRows } from '../physics/band.js';
import type { Point } from './points.js';
import { DETAILED_POINT } from './polarization.js';
import type { LineRoute } from './routes.js';
import { MAX_LINE_ROWS, PARTS_AND_ERRORS } from './task.js';

export interface LineRule {
  readonly holds: (point: Point) => boolean;
  /** The numbers of a point in a result: PARTS_AND_ERRORS, or DETAILED_POINT. */
  readonly width: number;
}

export const LINE_RULES: Record<LineRoute, LineRule> = {
  integral: { holds: ({ mu, r }) => mu > 0 && r < 1, width: PARTS_AND_ERRORS },
  digamma: { holds: ({ mu, q }) => mu > 0 && q === 0, width: PARTS_AND_ERRORS },
  'zero-field': { holds: ({ mu }) => mu === 0, width: PARTS_AND_ERRORS },
  averaged: { holds: ({ mu, r, q }) => mu > 0 && gapOf(r, q) > 0, width: DETAILED_POINT },
  bins: { holds: ({ r, rTo = NaN }) => r >= 0 && (rTo > r || rTo <= 1), width: PARTS_AND_ERRORS },
  band: { holds: hasShortBand, width: DETAILED_POINT },
};

function hasShortBand({ mu, r, q }: Point): boolean {
  return bandHolds(mu, r, q) && countRows(bandOf(mu, r, q)) <= MAX_LINE_ROWS;
}
