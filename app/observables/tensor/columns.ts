import type { Estimate } from '../../../shared/physics/estimate.js';
import type { FourMomentum, Invariants } from '../../../shared/physics/tensor.js';
import { complex, coordinate, real, text, type Column, type RowOf } from '../common/column.js';
import { routesOf, type LoopSum } from '../common/loops.js';
import {
  CASE,
  FACTOR_COLUMNS,
  FIELD,
  KPAR2,
  KPERP2,
  PARTICLE,
  STATUS,
  SWING_COLUMNS,
} from '../common/shared-columns.js';

export interface TensorSource extends LoopSum, Invariants {
  readonly k: FourMomentum;
  /** Π^{μν} at `[μ][ν]`, in GeV². */
  readonly components: readonly (readonly Estimate[])[];
}

type S = TensorSource;

const AXES = 'txyz';
/** The tensor is symmetric. */
const PAIRS = ['tt', 'tx', 'ty', 'tz', 'xx', 'xy', 'xz', 'yy', 'yz', 'zz'] as const;
type ComponentName = `Pi_${(typeof PAIRS)[number]}_${'re' | 'im' | 'err'}_GeV2`;

const COMPONENT_COLUMNS = Object.fromEntries(
  PAIRS.flatMap((pair) => {
    const [mu, nu] = [AXES.indexOf(pair[0]), AXES.indexOf(pair[1])];
    const read = ({ components }: S): Estimate => components[mu][nu];
    const inGeV2 = { unit: 'GeV^2', suffix: '_GeV2' };
    return Object.entries(complex(`Pi_${pair}`, `Pi^${pair}`, read, inGeV2));
  }),
) as Record<ComponentName, Column<S, number>>;

export const TENSOR_COLUMNS = {
  case: CASE,
  particle: PARTICLE,
  eB_GeV2: FIELD,
  omega_GeV: coordinate(real('GeV', 'energy', ({ k }: S) => k[0])),
  kx_GeV: coordinate(real('GeV', 'momentum along x', ({ k }: S) => k[1])),
  ky_GeV: coordinate(real('GeV', 'momentum along y', ({ k }: S) => k[2])),
  kz_GeV: coordinate(real('GeV', 'momentum along B', ({ k }: S) => k[3])),
  kpar2_GeV2: KPAR2,
  kperp2_GeV2: KPERP2,
  ...FACTOR_COLUMNS,
  ...COMPONENT_COLUMNS,
  status: STATUS,
  route: text('how the loops were computed', routesOf),
  ...SWING_COLUMNS,
};

/** The tensor at one four-momentum, under the names of the CSV columns. */
export type TensorRow = RowOf<typeof TENSOR_COLUMNS>;
