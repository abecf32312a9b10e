import { InputError } from '../../shared/text/errors.js';
import { toColumns, type Columns } from '../../shared/physics/estimate.js';
import {
  invariantsOf,
  tensorOf,
  type FourMomentum,
  type Invariants,
} from '../../shared/physics/tensor.js';
import { checkMomentum } from '../../shared/scan/coordinates.js';
import { isList, readEntries } from '../../shared/scan/keys.js';
import type { Row, Status } from '../../shared/scan/row.js';
import {
  VACUUM_KEYS,
  resolveVacuum,
  type Vacuum,
  type VacuumDescription,
} from '../../shared/scan/vacuum.js';
import type { Value } from '../../shared/units/number.js';
import { parseEnergy } from '../../shared/units/quantity.js';
import type { PointOptions } from '../library/options.js';
import { sumLoops } from './loops.js';
import { statusNotes } from './notes.js';

const KEYS = [...VACUUM_KEYS, 'k'] as const;
const COMPONENTS = ['ω', 'kx', 'ky', 'kz'];
/** In GeV. A photon along the field has r = 0 at any energy, so the limit on r does not bound k. */
const LARGEST_COMPONENT = 1e50;

export interface TensorDescription extends VacuumDescription {
  /** ω, k_x, k_y and k_z with B along z: four values with units, or `(2, 0.3, 0, 1) GeV`. */
  readonly k: string | readonly Value[];
}

/** The form factors are the sums over the loops. What diverges on a threshold is Infinity. */
export interface TensorResult extends Vacuum, Columns<'N0' | 'N1' | 'N2'> {
  readonly k_GeV: FourMomentum;
  readonly kpar2_GeV2: number;
  readonly kperp2_GeV2: number;
  /** Π^{μν} at `[μ][ν]`, with both indices up and the metric (+, −, −, −). */
  readonly Pi_re_GeV2: number[][];
  readonly Pi_im_GeV2: number[][];
  readonly Pi_err_GeV2: number[][];
  /** Each loop's own r, q and form factors. */
  readonly contributions: readonly Row[];
  readonly status: Status;
  readonly notes: readonly string[];
}

/** The vacuum polarization tensor at a four-momentum, on or off the light cone. */
export async function tensor(
  description: TensorDescription,
  options: PointOptions = {},
): Promise<TensorResult> {
  const entries = readEntries(description, KEYS, 'the description');
  const vacuum = resolveVacuum(entries);
  const k = readFourMomentum(entries.k);
  const invariants = invariantsOf(k);
  const [{ factors, status, rows }] = await sumLoops(vacuum, [invariants], scale, options);

  const components = tensorOf(k, factors);
  const matrix = (part: 're' | 'im' | 'err'): number[][] =>
    components.map((row) => row.map((component) => component[part]));
  return {
    ...vacuum,
    k_GeV: k,
    kpar2_GeV2: invariants.kpar2,
    kperp2_GeV2: invariants.kperp2,
    ...toColumns('N0', factors[0]),
    ...toColumns('N1', factors[1]),
    ...toColumns('N2', factors[2]),
    Pi_re_GeV2: matrix('re'),
    Pi_im_GeV2: matrix('im'),
    Pi_err_GeV2: matrix('err'),
    contributions: rows,
    status,
    notes: statusNotes([status]),
  };
}

function scale({ kpar2, kperp2 }: Invariants, mass: number): { r: number; q: number } {
  const unit = 4 * mass * mass;
  return { r: checkMomentum(kpar2 / unit, 'r', 'k'), q: checkMomentum(kperp2 / unit, 'q', 'k') };
}

function readFourMomentum(written: unknown): FourMomentum {
  const values = typeof written === 'string' ? splitComponents(written) : written;
  if (!isList(values) || values.length !== COMPONENTS.length) {
    throw new InputError(
      'k must be the four components ω, kx, ky and kz, as in "(2, 0.3, 0, 1) GeV".',
    );
  }
  const [omega, kx, ky, kz] = COMPONENTS.map((name, i) => readComponent(values[i], `${name} in k`));
  return [omega, kx, ky, kz];
}

function readComponent(written: unknown, field: string): number {
  const component = parseEnergy(written, field);
  if (Math.abs(component) <= LARGEST_COMPONENT) return component;
  throw new InputError(`${field} is too large. The limit in size is ${LARGEST_COMPONENT} GeV.`);
}

/** A unit after the brackets is that of every component. */
function splitComponents(text: string): string[] {
  const [, list, unit] = /^\s*[([]([^)\]]*)[)\]](.*)$/.exec(text) ?? ['', text, ''];
  return list.split(',').map((component) => `${component} ${unit}`.trim());
}
