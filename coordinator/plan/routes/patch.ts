import type { Point, PointGrid } from '../../../shared/work/points.js';

/** A grid of the scan, or one made of listed points. */
export interface NumberedGrid extends PointGrid {
  /** The number, in the scan, of the point at these indices into the axes. */
  readonly numberOf: (r: number, q: number) => number;
}

/** Some of a grid's r with some of its q. Its points go by q, then by r. */
export interface Patch {
  readonly grid: NumberedGrid;
  /** Indices into the grid's axes. */
  readonly r: readonly number[];
  readonly q: readonly number[];
}

export function pointAt({ mu, lmax, r, q, rTo }: PointGrid, rIndex: number, qIndex: number): Point {
  return { mu, lmax, r: r[rIndex], q: q[qIndex], rTo: rTo?.[rIndex] };
}

export function pointsOf(patches: readonly Patch[]): Uint32Array {
  const points = new Uint32Array(
    patches.reduce((count, { r, q }) => count + r.length * q.length, 0),
  );
  let next = 0;
  for (const { grid, r, q } of patches) {
    for (const qIndex of q) {
      for (const rIndex of r) points[next++] = grid.numberOf(rIndex, qIndex);
    }
  }
  return points;
}

/** As few parts of at most `most` items as can be, and as equal. */
export function split<T>(items: readonly T[], most: number): T[][] {
  const parts = Math.ceil(items.length / most);
  const cut = (part: number): number => Math.floor((part * items.length) / parts);
  return Array.from({ length: parts }, (_, part) => items.slice(cut(part), cut(part + 1)));
}
