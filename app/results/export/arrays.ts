/** A case as arrays over (μ, q, r), with r running fastest. */
import { groupsOf } from '../../../shared/numerics/group-by.js';
import { ROUTES } from '../../../shared/work/routes.js';
import { STATUSES } from '../../../shared/work/statuses.js';
import type { Row } from '../../observables/form-factors/columns.js';
import type { Family } from '../family.js';
import type { Results } from '../results.js';

const REALS = [
  ...(['N0_re', 'N0_im', 'N0_err'] as const),
  ...(['N1_re', 'N1_im', 'N1_err'] as const),
  ...(['N2_re', 'N2_im', 'N2_err'] as const),
];
/** In an integer array: the point is not finished, or has no such number. */
const ABSENT = -1;
/** The columns whose words are stored as positions in these lists. */
export const CODES = { status: STATUSES, route: ROUTES } as const;

type Name = (typeof REALS)[number] | 'lmax' | 'n_max' | keyof typeof CODES;
type Values = Float64Array | Int32Array | Int8Array;

/** Parts a family by ℓmax, which leaves μ as the only difference between a part's grids. */
export function splitByCut(family: Family): Family[] {
  return groupsOf(family, ({ grid }) => grid.lmax);
}

export function arraysOf(family: Family, { rowAt }: Results): Map<Name, Values> {
  const gridSize = family[0].grid.r.length * family[0].grid.q.length;
  const size = family.length * gridSize;
  const reals = (): Values => new Float64Array(size).fill(NaN);
  const counts = (): Values => new Int32Array(size).fill(ABSENT);
  const codes = (): Values => new Int8Array(size).fill(ABSENT);
  const columns: [Name, Values, (row: Row) => number][] = [
    ...REALS.map((name): (typeof columns)[number] => [name, reals(), (row): number => row[name]]),
    ['lmax', counts(), (row): number => row.lmax ?? ABSENT],
    ['n_max', counts(), (row): number => row.n_max ?? ABSENT],
    ['status', codes(), (row): number => CODES.status.indexOf(row.status)],
    ['route', codes(), (row): number => CODES.route.indexOf(row.route)],
  ];
  family.forEach(({ first }, member) => {
    for (let inGrid = 0; inGrid < gridSize; inGrid++) {
      const row = rowAt(first + inGrid);
      if (!row) continue;
      for (const [, values, read] of columns) values[member * gridSize + inGrid] = read(row);
    }
  });
  return new Map(columns.map(([name, values]) => [name, values]));
}
