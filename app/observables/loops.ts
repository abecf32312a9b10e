/** The form factors of a vacuum with several loops, which simply add. */
import { combine, fromColumns, type FormFactors } from '../../shared/physics/estimate.js';
import type { Point } from '../../shared/scan/point.js';
import type { Row, Status } from '../../shared/scan/row.js';
import type { Vacuum } from '../../shared/scan/vacuum.js';
import { evaluate } from '../run/evaluate.js';
import { checkOptions, type PointOptions } from '../library/options.js';

/** The gravest first. */
const CAVEATS: readonly Status[] = [
  'threshold',
  'open-channels-omitted',
  'error-unmeasured',
  'accuracy-missed',
];

export interface LoopSum {
  readonly factors: FormFactors;
  /** The gravest among the loops. */
  readonly status: Status;
  /** Each loop's share, in the order of the vacuum's loops. */
  readonly rows: readonly Row[];
}

/** One sum for each photon. `scale` gives a photon's r and q in a loop of some mass. */
export async function sumLoops<Photon>(
  { eB_GeV2: field, loops }: Vacuum,
  photons: readonly Photon[],
  scale: (photon: Photon, mass: number) => Pick<Point, 'r' | 'q'>,
  options: PointOptions,
): Promise<LoopSum[]> {
  const points = photons.flatMap((photon) =>
    loops.map(({ particle, mass_GeV: mass, charge, colours, mu }) => ({
      name: particle,
      mu,
      ...scale(photon, mass),
      physical: { mass, charge, colours, field },
    })),
  );
  const rows = await evaluate(points, checkOptions(options, ['force']));
  return photons.map((_, i) => add(rows.slice(i * loops.length, (i + 1) * loops.length)));
}

function add(rows: readonly Row[]): LoopSum {
  const ones = rows.map(() => 1);
  const [N0, N1, N2] = (['N0', 'N1', 'N2'] as const).map((name) =>
    combine(
      ones,
      rows.map((row) => fromColumns(name, row)),
    ),
  );
  const status = CAVEATS.find((caveat) => rows.some((row) => row.status === caveat)) ?? 'ok';
  return { factors: [N0, N1, N2], status, rows };
}
