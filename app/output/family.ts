import type { Grid, Scan } from '../../shared/scan/scan.js';

export interface Member {
  readonly grid: Grid;
  /** The number of the grid's first point in the scan. */
  readonly first: number;
}

/** Neighbouring grids that differ only in μ and ℓmax: one case, as its scan file wrote it. */
export type Family = readonly Member[];

export function familiesOf(scan: Scan): Family[] {
  const families: Member[][] = [];
  let first = 0;
  for (const grid of scan.grids) {
    const last = families.at(-1);
    if (last && areAkin(last[0].grid, grid)) last.push({ grid, first });
    else families.push([{ grid, first }]);
    first += grid.r.length * grid.q.length;
  }
  return families;
}

function areAkin(a: Grid, b: Grid): boolean {
  return (
    a.name === b.name &&
    (a.lmax === undefined) === (b.lmax === undefined) &&
    a.physical?.mass === b.physical?.mass &&
    a.physical?.charge === b.physical?.charge &&
    a.physical?.colours === b.physical?.colours &&
    areEqual(a.r, b.r) &&
    areEqual(a.q, b.q)
  );
}

function areEqual(a: readonly number[], b: readonly number[]): boolean {
  return a === b || (a.length === b.length && a.every((value, i) => value === b[i]));
}
