/** The double integral below threshold. Its cost counts the nodes of its quadrature. */
import { log } from '../../../shared/numerics/elementary.js';
import { longestTime, shortestTime } from '../../../shared/work/integral-range.js';
import type { Line } from '../../../shared/work/task.js';
import { lineRoute } from './line-blocks.js';
import type { RoutePlan } from './route.js';

const POINT = 2e-7;
const TRANSFORM_NODE = 5.8e-9;
const SPECTRUM_NODE = 4.2e-8;

export const integralRoute: RoutePlan = lineRoute({
  route: 'integral',
  needs: 'r < 1',
  needsInWords: 'a photon below the first pair threshold',
  seconds: integralSeconds,
});

export function integralSeconds({ mu, q, r: line, withoutLowestLevel }: Line): number {
  const thinNodes = withoutLowestLevel ? 22 : 15;
  const nodesInS = (scale: number, end: number): number => log(end / scale) / 0.22;
  const nodesInTau = (s: number): number => Math.max(15, log((168 * mu) / s) / 0.23);
  const tableEnds = new Map<number, number>();
  let seconds = 0;
  for (const r of line) {
    const scale = shortestTime(mu, q, r);
    const end = longestTime(mu, q, r);
    tableEnds.set(scale, Math.max(end, tableEnds.get(scale) ?? 0));
    seconds += POINT + TRANSFORM_NODE * (thinNodes + nodesInS(scale, end));
  }
  for (const [scale, end] of tableEnds) {
    const thin = thinNodes * (nodesInTau(scale) + (withoutLowestLevel ? 45 : 25));
    const regular = (nodesInS(scale, end) * (nodesInTau(scale) + nodesInTau(end))) / 2;
    seconds += SPECTRUM_NODE * (thin + regular);
  }
  return seconds;
}
