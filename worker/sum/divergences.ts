/** Exactly on a level's threshold, the form factors that have weight there are infinite. */
import { isOnThreshold } from '../../shared/physics/thresholds.js';
import { PARTS, type SumTask } from '../../shared/work/task.js';

export function markDivergences(task: SumTask, values: Float64Array): void {
  const { mu, lmax, nFrom, columns } = task;
  const nTo = Math.max(...columns.map((column) => column.nTo));
  task.r.forEach((r, rIndex) => {
    if (r < 1) return;
    for (let n = nFrom; n < nTo && n * mu < 2 * r; n++) {
      const excess = r - (n * mu) / 2;
      const l = Math.round(((excess * excess) / r - 1) / (2 * mu));
      if (l < 0 || (l > lmax && !task.withBoundary) || !isOnThreshold(r, mu, n, l)) continue;
      columns.forEach((column, index) => {
        if (n >= column.nTo) return;
        const point = (index * task.r.length + rIndex) * PARTS;
        hasWeight(column.q, n, l, lmax).forEach((diverges, j) => {
          if (diverges) values.fill(Infinity, point + 2 * j, point + 2 * j + 2);
        });
      });
    }
  });
}

/** For N0, N1 and N2. Past ℓmax only the boundary term of N2 is left. */
function hasWeight(q: number, n: number, l: number, lmax: number): boolean[] {
  const isKept = l <= lmax;
  if (q === 0) return [isKept && n === 1, isKept && n === 0, n <= 1 && l > 0];
  return [isKept && n + l > 0, isKept, l > 0];
}
