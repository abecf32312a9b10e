/** A block of r and a block of q that are summed together, and the tasks that this takes. */
import {
  etaOf,
  firstN,
  firstOmitted,
  firstTestedN,
  likelyEnd,
} from '../../shared/physics/reach.js';
import type { DirectTask, SumTask } from '../../shared/work/task.js';
import { anchorsOf } from '../merge/tail.js';
import type { Patch } from './patch.js';
import type { Range } from './ranges.js';

export interface Sum {
  readonly method: 'converged' | 'truncated';
  readonly mu: number;
  readonly lmax: number;
  /** The r that the workers sum, in rising order: the scan's own and the anchors of the tail. */
  readonly axis: readonly number[];
  /** Where in the axis the scan's own r are, and where the anchors are. */
  readonly members: readonly number[];
  readonly anchors: readonly number[];
  /** This many r at the start of the axis have a double integral. */
  readonly belowThreshold: number;
  readonly columns: readonly PlannedColumn[];
}

export interface PlannedColumn {
  readonly q: number;
  readonly eta: number;
  readonly nFrom: number;
  readonly termsFrom: number;
  readonly nTo: number;
}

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

/** For each q: the integral at r = 0, which the sum lacks, and those that measure its tail. */
export function integralsTask({ mu, axis, belowThreshold, columns }: Sum): DirectTask {
  const r = [0, ...axis.slice(0, belowThreshold)];
  const lines = columns.map(({ q }) => ({
    route: 'integral' as const,
    mu,
    q,
    r,
    withoutLowestLevel: true,
  }));
  return { kind: 'direct', lines };
}

export function rangeTask(
  { method, mu, lmax, axis, columns }: Sum,
  { nFrom, ends }: Range,
): SumTask {
  const taken = ends.map(({ column, nTo }) => ({
    q: columns[column].q,
    nTo,
    termsFrom: columns[column].termsFrom,
  }));
  return {
    kind: 'sum',
    mu,
    lmax,
    withBoundary: method === 'truncated',
    r: axis,
    columns: taken,
    nFrom,
  };
}
