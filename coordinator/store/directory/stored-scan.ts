/** A scan as the manifest holds it. Grids in a row that share a name and axes become one case. */
import { createHash } from 'node:crypto';

import { isSameCase, type Grid, type Method, type Scan } from '../../../shared/scan/scan.js';
import type { Particle } from '../../../shared/units/particle.js';

export interface StoredScan {
  readonly method: Method;
  readonly alpha: number;
  readonly cases: readonly StoredCase[];
}

/** `mu`, `field` and `lmax` have one entry for each grid. */
interface StoredCase {
  readonly name: string;
  readonly particle?: Particle;
  readonly mu: number[];
  readonly field?: number[];
  readonly lmax?: number[];
  readonly r: readonly number[];
  readonly q: readonly number[];
}

export function packScan({ method, alpha, grids }: Scan): StoredScan {
  const cases: StoredCase[] = [];
  grids.forEach((grid, index) => {
    if (index === 0 || !isSameCase(grids[index - 1], grid)) cases.push(beginCase(grid));
    const { mu, field, lmax } = cases[cases.length - 1];
    mu.push(grid.mu);
    if (grid.physical) field?.push(grid.physical.field);
    if (grid.lmax !== undefined) lmax?.push(grid.lmax);
  });
  return { method, alpha, cases };
}

export function unpackScan({ method, alpha, cases }: StoredScan): Scan {
  const grids = cases.flatMap(({ name, particle, mu, field, lmax, r, q }) =>
    mu.map((strength, index) => ({
      name,
      mu: strength,
      r,
      q,
      ...(lmax && { lmax: lmax[index] }),
      ...(particle && field && { physical: { ...particle, field: field[index] } }),
    })),
  );
  return { method, alpha, grids };
}

export function fingerprintOf(scan: StoredScan): string {
  return createHash('sha256').update(JSON.stringify(scan)).digest('hex');
}

function beginCase({ name, physical, lmax, r, q }: Grid): StoredCase {
  return {
    name,
    particle: physical && {
      mass: physical.mass,
      charge: physical.charge,
      colours: physical.colours,
    },
    mu: [],
    field: physical && [],
    lmax: lmax === undefined ? undefined : [],
    r,
    q,
  };
}
