/** What a line of points costs, counted in quadrature nodes. */
import { log } from '../math/elementary.js';
import { longestTime, shortestTime } from './integral-range.js';
import type { Line } from './task.js';

/** Seconds on the machine of docs/performance.md. */
const ZERO_FIELD_POINT = 4e-7;
const TRANSFORM_NODE = 6e-9;
const SPECTRUM_NODE = 3.7e-8;

export function directSeconds(line: Line): number {
  if (line.route === 'zero-field') return ZERO_FIELD_POINT * line.r.length;
  if (line.route === 'digamma') return 1e-4 * line.r.length;
  return integralSeconds(line);
}

function integralSeconds({ mu, q, r: rs, withoutLowestLevel }: Line): number {
  const thinNodes = withoutLowestLevel ? 22 : 15;
  const nodesInS = (scale: number, end: number): number => log(end / scale) / 0.22;
  const nodesInTau = (s: number): number => Math.max(15, log((168 * mu) / s) / 0.23);
  const tables = new Map<number, number>();
  let seconds = 0;
  for (const r of rs) {
    const scale = shortestTime(mu, q, r);
    const end = longestTime(mu, q, r);
    tables.set(scale, Math.max(end, tables.get(scale) ?? 0));
    seconds += ZERO_FIELD_POINT + TRANSFORM_NODE * (thinNodes + nodesInS(scale, end));
  }
  for (const [scale, end] of tables) {
    const thin = thinNodes * (nodesInTau(scale) + (withoutLowestLevel ? 45 : 25));
    const regular = (nodesInS(scale, end) * (nodesInTau(scale) + nodesInTau(end))) / 2;
    seconds += SPECTRUM_NODE * (thin + regular);
  }
  return seconds;
}
