import { firstPoints, isSameCase, type Grid, type Scan } from '../../shared/scan/scan.js';

export interface Member {
  readonly grid: Grid;
  /** The number of the grid's first point in the scan. */
  readonly first: number;
}

/** Neighbouring grids that differ only in μ and ℓmax: one case, as its scan file wrote it. */
export type Family = readonly Member[];

export function familiesOf(scan: Scan): Family[] {
  const families: Member[][] = [];
  for (const [index, first] of firstPoints(scan).entries()) {
    const grid = scan.grids[index];
    const last = families.at(-1);
    if (last && isSameCase(last[0].grid, grid)) last.push({ grid, first });
    else families.push([{ grid, first }]);
  }
  return families;
}
