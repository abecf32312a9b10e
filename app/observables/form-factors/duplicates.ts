import type { Grid } from '../../../shared/scan/scan.js';

/** Grids that differed in ℓmax alone are the same once it is overridden. */
export function dropDuplicateGrids(grids: readonly Grid[]): Grid[] {
  const identify = axisIdentifier();
  const seen = new Set<string>();
  return grids.filter(({ name, mu, physical, r, q }) => {
    const key = JSON.stringify([name, mu, physical, identify(r), identify(q)]);
    return !seen.has(key) && seen.add(key);
  });
}

/** Gives equal axes one number, and reads an axis once however many grids share it. */
function axisIdentifier(): (axis: readonly number[]) => number {
  const byIdentity = new Map<readonly number[], number>();
  const byValues = new Map<string, number>();
  return (axis) => {
    let id = byIdentity.get(axis);
    if (id === undefined) {
      const values = axis.join();
      id = byValues.get(values) ?? byValues.size;
      byValues.set(values, id);
      byIdentity.set(axis, id);
    }
    return id;
  };
}
