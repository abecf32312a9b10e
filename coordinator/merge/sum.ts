/** A block of r and a block of q that are summed together, and the tasks that this takes. */
import type { DirectTask, SumTask } from '../../shared/work/task.js';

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

export interface Range {
  readonly nFrom: number;
  /** The columns that take part, by their position in the sum. */
  readonly ends: readonly { readonly column: number; readonly nTo: number }[];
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
