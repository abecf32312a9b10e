/** What a line of points costs. It counts the nodes that each route's quadrature will take. */
import { log } from '../numerics/elementary.js';
import { longestTime, shortestTime } from './integral-range.js';
import type { Line } from './task.js';

/** Seconds on the machine of docs/performance.md. */
const ZERO_FIELD_POINT = 2e-7;
const TRANSFORM_NODE = 5.8e-9;
const SPECTRUM_NODE = 4.2e-8;
const DIGAMMA_PANEL = 2.6e-5;

export function directSeconds(line: Line): number {
  if (line.route === 'zero-field') return ZERO_FIELD_POINT * line.r.length;
  if (line.route === 'integral') return integralSeconds(line);
  return line.r.reduce((seconds, r) => seconds + DIGAMMA_PANEL * digammaPanels(line.mu, r), 0);
}

function integralSeconds({ mu, q, r: line, withoutLowestLevel }: Line): number {
  const thinNodes = withoutLowestLevel ? 22 : 15;
  const nodesInS = (scale: number, end: number): number => log(end / scale) / 0.22;
  const nodesInTau = (s: number): number => Math.max(15, log((168 * mu) / s) / 0.23);
  const tableEnds = new Map<number, number>();
  let seconds = 0;
  for (const r of line) {
    const scale = shortestTime(mu, q, r);
    const end = longestTime(mu, q, r);
    tableEnds.set(scale, Math.max(end, tableEnds.get(scale) ?? 0));
    seconds += ZERO_FIELD_POINT + TRANSFORM_NODE * (thinNodes + nodesInS(scale, end));
  }
  for (const [scale, end] of tableEnds) {
    const thin = thinNodes * (nodesInTau(scale) + (withoutLowestLevel ? 45 : 25));
    const regular = (nodesInS(scale, end) * (nodesInTau(scale) + nodesInTau(end))) / 2;
    seconds += SPECTRUM_NODE * (thin + regular);
  }
  return seconds;
}

/** Panels grow geometrically from the scale of the nearest pole. Those with one Ψ count a quarter. */
function digammaPanels(mu: number, r: number): number {
  const towardsEnd = log(1 + Math.abs(r) + mu);
  if (r < 1) return 2.3 + towardsEnd + log(1 + 1 / (1 - r)) / 2;
  const levels = r / (2 * mu);
  return levels > 8 ? 6 + towardsEnd + log(levels) / 2 : 4 + levels + (log(r) + towardsEnd) / 4;
}
