import type {
  AxisDescription,
  BinsDescription,
  ScanOverrides,
} from '../../shared/scan/description.js';
import type { Scan } from '../../shared/scan/scan.js';
import type { Vacuum } from '../../shared/scan/vacuum.js';
import type { BinRow } from '../observables/bin-means/columns.js';
import { countStatuses, describeCaveats } from '../observables/common/caveats.js';
import type { Results } from '../results/results.js';
import { answer } from './answer.js';
import { checkOptions, type PointOptions } from './options.js';
import { scanInVacuum, vacuumOf, type FieldsDescription } from './vacuum.js';

export interface BinMeansDescription extends FieldsDescription {
  readonly bins: BinsDescription;
  /** Between k and B: `30 deg`. The default is 90°. */
  readonly angle?: AxisDescription;
}

export interface BinMeansResult extends Vacuum {
  /** By field, then by angle, with the bin running fastest. */
  readonly rows: readonly BinRow[];
  /** Each caveat that some row has, as a sentence. */
  readonly notes: readonly string[];
}

/** The means of κ∥ and κ⊥ over bins of energy, spikes included, at each field and angle. */
export async function binMeans(
  description: BinMeansDescription,
  options: PointOptions = {},
): Promise<BinMeansResult> {
  const checked = checkOptions(options, ['force']);
  return binMeansOf(await answer(binScan(description, checked), checked));
}

export function binScan(description: unknown, overrides: ScanOverrides): Scan {
  return scanInVacuum(
    { name: 'bins', keys: ['bins', 'angle'], example: 'a range, as in "1 MeV:1 GeV:30:log"' },
    description,
    overrides,
  );
}

export function binMeansOf(results: Results<unknown>): BinMeansResult {
  const rows = [...results.rows()] as BinRow[];
  return { ...vacuumOf(results.scan), rows, notes: describeCaveats(countStatuses(rows)) };
}
