/** Lays out the Landau sum of a patch: its axis of r, and the range of n for each q. */
import {
  etaOf,
  firstN,
  firstOmitted,
  firstTestedN,
  likelyEnd,
} from '../../../shared/physics/reach.js';
import type { PlannedColumn, Sum } from '../../merge/sum.js';
import { anchorsOf } from '../../merge/tail.js';
import type { Patch } from '../routes/patch.js';

export function describeSum(method: Sum['method'], lmax: number, patch: Patch): Sum {
  const { mu } = patch.grid;
  const own = patch.r.map((index) => patch.grid.r[index]);
  const anchors = own.some((r) => r >= 1) ? anchorsOf(firstOmitted(mu, lmax)) : [];
  const all = [...own, ...anchors];
  const order = [...all.keys()].sort((a, b) => all[a] - all[b]);
  const positions = new Array<number>(all.length);
  order.forEach((index, position) => (positions[index] = position));
  return {
    method,
    mu,
    lmax,
    axis: order.map((index) => all[index]),
    members: positions.slice(0, own.length),
    anchors: positions.slice(own.length),
    belowThreshold: all.filter((r) => r < 1).length,
    columns: patch.q.map((index) => planColumn(mu, lmax, patch.grid.q[index])),
  };
}

function planColumn(mu: number, lmax: number, q: number): PlannedColumn {
  const eta = etaOf(mu, q);
  return {
    q,
    eta,
    nFrom: firstN(eta, lmax),
    termsFrom: firstTestedN(eta, lmax),
    nTo: likelyEnd(eta, lmax),
  };
}
