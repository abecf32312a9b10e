import { MAX_FIRST_ORDER_CHI } from '../../shared/physics/optics.js';
import type { AxisDescription, ScanOverrides } from '../../shared/scan/description.js';
import type { Scan } from '../../shared/scan/scan.js';
import type { Vacuum } from '../../shared/scan/vacuum.js';
import { countStatuses, describeCaveats } from '../observables/common/caveats.js';
import { columnsFor, rowMaker } from '../observables/common/column.js';
import {
  OPTICS_COLUMNS,
  type OpticsRow,
  type OpticsSource,
} from '../observables/optics/columns.js';
import { averagedNotes, countAveraged } from '../results/averaged-note.js';
import type { Results } from '../results/results.js';
import { answer } from './answer.js';
import { checkOptions, type PointOptions } from './options.js';
import { scanInVacuum, vacuumOf, type FieldsDescription } from './vacuum.js';

export interface OpticsDescription extends FieldsDescription {
  /** The photon's energy ω, or its wavelength: `1 MeV`, `1064 nm`. */
  readonly energy: AxisDescription;
  /** Between k and B: `30 deg`. The default is 90°. */
  readonly angle?: AxisDescription;
}

export interface OpticsResult extends Vacuum {
  /** By field, then by angle, with the energy running fastest. */
  readonly rows: readonly OpticsRow[];
  /** Each caveat that some row has, as a sentence. */
  readonly notes: readonly string[];
}

/** The refractive indices and the attenuation of a real photon, at each field, angle and energy. */
export async function optics(
  description: OpticsDescription,
  options: PointOptions = {},
): Promise<OpticsResult> {
  const checked = checkOptions(options, ['force']);
  return opticsResultOf(await answer(opticsScan(description, checked), checked));
}

export function opticsScan(description: unknown, overrides: ScanOverrides): Scan {
  return scanInVacuum(
    { name: 'optics', keys: ['energy', 'angle'], example: 'it with a unit, as in "1 MeV"' },
    description,
    overrides,
  );
}

export function opticsResultOf(results: Results<unknown>): OpticsResult {
  const rowOf = rowMaker(columnsFor(OPTICS_COLUMNS, results.scan));
  const rows = Array.from(
    results.sources(),
    (source) => rowOf(source as OpticsSource) as OpticsRow,
  );
  const caveats = describeCaveats({ ...countStatuses(rows), 'first-order-fails': 0 });
  const averaged = averagedNotes(results.scan.method, countAveraged(results.outcomes));
  return {
    ...vacuumOf(results.scan),
    rows,
    notes: [...averaged, ...caveats, ...firstOrderNotes(rows)],
  };
}

function firstOrderNotes(rows: readonly OpticsRow[]): string[] {
  const modes = [
    ['n∥ and κ∥', 'χ1', 'first_order_par'],
    ['n⊥ and κ⊥', 'χ2', 'first_order_perp'],
  ] as const;
  return modes.flatMap(([quantities, chi, column]) => {
    const failures = rows.filter((row) => !row[column]).length;
    if (failures === 0) return [];
    const where = rows.length > 1 ? ` in ${failures} of ${rows.length} rows` : '';
    const cause = `|χ0| or |${chi}| is ${MAX_FIRST_ORDER_CHI} or more`;
    return [`First order in α fails for ${quantities}${where}: ${cause}.`];
  });
}
