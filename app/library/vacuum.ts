/** What `optics` and `tensor` share: a description with flags' spellings, and the head of a result. */
import { splitAxis } from '../../shared/scan/axis.js';
import { criticalField } from '../../shared/scan/coordinates.js';
import type { AxisDescription, ScanOverrides } from '../../shared/scan/description.js';
import type { Scan } from '../../shared/scan/scan.js';
import {
  VACUUM_KEYS,
  describeLoop,
  type Vacuum,
  type VacuumDescription,
} from '../../shared/scan/vacuum.js';
import { InputError } from '../../shared/text/errors.js';
import { readEntries } from '../../shared/text/mapping.js';
import type { LoopCase } from '../observables/common/loops.js';
import { resolveScan } from '../observables/resolve.js';

/** Every row is held in memory, at about a kilobyte. */
const MAX_POINTS = 1_000_000;
const AXES = ['field', 'mu', 'energy', 'angle'];

/** An axis is a value with a unit, a range, a list of both, or `FROM:TO:COUNT[:log]`. */
export interface FieldsDescription extends Omit<VacuumDescription, 'field' | 'mu'> {
  /** eB, with a unit: `10 mpi2`, `2.5 T`. */
  readonly field?: AxisDescription;
  /** μ = |Q|eB/m², for a single loop. */
  readonly mu?: AxisDescription;
}

/** The keys of the momenta. The first must be given, as in the example. */
export interface Question {
  readonly name: string;
  readonly keys: readonly string[];
  readonly example: string;
}

export function scanInVacuum(
  { name, keys, example }: Question,
  description: unknown,
  overrides: ScanOverrides,
): Scan {
  const entries = readEntries(description, [...VACUUM_KEYS, ...keys], 'the description');
  if (entries[keys[0]] === undefined)
    throw new InputError(`${keys[0]} is missing. Give ${example}.`);
  for (const key of AXES) {
    const axis = entries[key];
    if (typeof axis === 'string') entries[key] = splitAxis(axis, key);
  }
  const scan = resolveScan({ name, ...entries }, overrides);
  const points = scan.observable?.points ?? 0;
  if (points <= MAX_POINTS) return scan;
  throw new InputError(
    `this makes ${points} points, and the limit is ${MAX_POINTS}. ` +
      'Lower a count, or write a scan file, which `landau run` takes up to five times as large.',
  );
}

/** With several fields, the field and each loop's μ are NaN, and the rows say which they have. */
export function vacuumOf(scan: Scan): Vacuum {
  const [{ particles, field, mu }] = scan.observable?.cases as LoopCase[];
  const [eB_GeV2, given] = field.length === 1 ? [field[0], mu?.[0]] : [NaN, NaN];
  const loops = particles.map((one) => describeLoop(one, given ?? eB_GeV2 / criticalField(one)));
  return { eB_GeV2, loops };
}
