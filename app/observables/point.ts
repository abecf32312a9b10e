/** One point, as `landau point` and `computePoint` take it. */
import type { ScanOverrides } from '../../shared/scan/description.js';
import { settleQ } from '../../shared/scan/keys.js';
import { resolvePoint, type PointDescription } from '../../shared/scan/point.js';
import { UNNAMED, buildPointTable } from '../../shared/scan/point-table.js';
import type { Scan } from '../../shared/scan/scan.js';
import { InputError } from '../../shared/text/errors.js';
import { readEntries } from '../../shared/text/mapping.js';
import type { Value } from '../../shared/units/number.js';
import type { LoopDescription } from '../../shared/units/particle.js';
import { POINT_KEYS } from './form-factors/reader.js';
import { layOut } from './layout.js';
import { resolveScan, scanOfTable } from './resolve.js';
import { summedLoops } from './summed-loops/summed-loops.js';

export const SUMMED_POINT_KEYS = [...POINT_KEYS, 'invariant_mass'] as const;

/** Loops that are added, at physical momenta. */
export interface SummedPointDescription extends Omit<PointDescription, 'particle' | 'r' | 'q'> {
  readonly particle?: LoopDescription | readonly LoopDescription[];
  /** In place of `kpar2`: M, with a unit, where k∥² = M² + k⊥². */
  readonly invariant_mass?: Value;
}

export function scanOfPoint(description: unknown, overrides: ScanOverrides): Scan {
  const entries = readEntries(settleQ(description), SUMMED_POINT_KEYS, 'a point');
  if (summedLoops.reader?.claims(entries)) {
    const scan = resolveScan({ name: UNNAMED, ...entries }, overrides);
    if (layOut(scan).rows === 1) return scan;
    throw new InputError('a point has one value for each key. Lists and ranges belong in a scan.');
  }
  const table = buildPointTable();
  table.add(resolvePoint(entries as PointDescription));
  return scanOfTable(table.finish(), overrides);
}
