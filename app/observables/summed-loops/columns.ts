import type { Invariants } from '../../../shared/physics/tensor.js';
import { coordinate, real, text, type RowOf } from '../common/column.js';
import { routesOf, type LoopSum } from '../common/loops.js';
import {
  CASE,
  FACTOR_COLUMNS,
  FIELD,
  KPAR2,
  KPERP2,
  METHOD,
  PARTICLE,
  STATUS,
  SWING_COLUMNS,
} from '../common/shared-columns.js';

export interface SummedSource extends LoopSum, Invariants {
  /** In GeV. Null for a spacelike momentum. */
  readonly invariantMass: number | null;
}

type S = SummedSource;

export const SUMMED_COLUMNS = {
  case: CASE,
  particle: PARTICLE,
  eB_GeV2: FIELD,
  kpar2_GeV2: KPAR2,
  kperp2_GeV2: KPERP2,
  invariant_mass_GeV: coordinate(
    real('GeV', 'M, where M^2 = k_par^2 - k_perp^2', (row: S) => row.invariantMass),
  ),
  method: METHOD,
  ...FACTOR_COLUMNS,
  status: STATUS,
  route: text('how the loops were computed', routesOf),
  ...SWING_COLUMNS,
};

/** The form factors of several loops, added, under the names of the CSV columns. */
export type SummedRow = RowOf<typeof SUMMED_COLUMNS>;
