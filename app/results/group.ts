/** Gathers loose points into grids, on which the kernel can share its work. */
import { createHash } from 'node:crypto';

import { groupBy } from '../../shared/numerics/group-by.js';
import type { Point } from '../../shared/scan/point.js';
import type { Grid } from '../../shared/scan/scan.js';
import { UNNAMED } from './rows.js';

export interface Grouping {
  /** They hold each distinct point once, and no other. */
  readonly grids: Grid[];
  /** For each point given, its number in a scan of those grids. */
  readonly numbers: Uint32Array;
}

/** Points at one μ, ℓmax and q. */
interface Line {
  readonly q: number;
  readonly members: number[];
}

/**
 * Lines with the same μ, ℓmax and set of r make one grid. The particle plays no part, since it only
 * scales a result. `lmaxOf` gives the ℓmax that a point is to have.
 */
export function groupPoints(
  points: readonly Point[],
  lmaxOf: (point: Point) => number | undefined,
): Grouping {
  const grids: Grid[] = [];
  const numbers = new Uint32Array(points.length);
  let start = 0;
  const cuts = groupBy(points.keys(), (index) => lmaxOf(points[index]));
  for (const [lmax, atCut] of cuts) {
    for (const [mu, atMu] of groupBy(atCut, (index) => points[index].mu)) {
      const name = points[atMu[0]].name ?? UNNAMED;
      for (const { r, lines } of sheetsOf(points, atMu)) {
        const positions = new Map(r.map((value, position) => [value, position]));
        for (const { members } of lines) {
          for (const index of members)
            numbers[index] = start + (positions.get(points[index].r) ?? 0);
          start += r.length;
        }
        grids.push({ name, mu, lmax, r, q: lines.map(({ q }) => q) });
      }
    }
  }
  return { grids, numbers };
}

/** The lines among some points, in rising q, gathered by their sets of r. */
function sheetsOf(
  points: readonly Point[],
  indices: readonly number[],
): Iterable<{ r: number[]; lines: Line[] }> {
  const sheets = new Map<string, { r: number[]; lines: Line[] }>();
  const lines = [...groupBy(indices, (index) => points[index].q)].sort(([a], [b]) => a - b);
  for (const [q, members] of lines) {
    const r = Float64Array.from(new Set(members.map((index) => points[index].r))).sort();
    // V8 hashes a very long string by its length alone, so the key is a digest.
    const key = createHash('sha256').update(r).digest('base64');
    const sheet = sheets.get(key) ?? { r: Array.from(r), lines: [] };
    sheet.lines.push({ q, members });
    sheets.set(key, sheet);
  }
  return sheets.values();
}
