/** The form factors of several loops, added at physical momenta. */
import { countAxis, resolveAxis } from '../../../shared/scan/axis.js';
import { checkMomentum, typedSquare } from '../../../shared/scan/coordinates.js';
import { decimalSquare } from '../../../shared/units/decimal.js';
import { InputError } from '../../../shared/text/errors.js';
import type { Entries } from '../../../shared/text/mapping.js';
import { ENERGY, SQUARED_MOMENTUM } from '../../../shared/units/dimensions.js';
import { requireNonNegative } from '../../../shared/units/number.js';
import { resolveParticles } from '../../../shared/units/particle.js';
import { parseEnergy } from '../../../shared/units/quantity.js';
import {
  LOOP_KEYS,
  LOOP_RIVALS,
  countLoops,
  layOutLoops,
  readLoops,
  type LoopCase,
  type Momenta,
} from '../common/loops.js';
import type { Observable } from '../common/observable.js';
import { describeValue, typedOf } from '../common/typed.js';
import { describeAcross } from '../common/wording.js';
import { SUMMED_COLUMNS, type SummedSource } from './columns.js';

const ALONG = ['kpar2', 'invariant_mass'] as const;
const ACROSS = ['kperp', 'kperp2'] as const;
type MomentumKey = (typeof ALONG)[number] | (typeof ACROSS)[number];

/** One of `kpar2` and `invariant_mass`. All are in GeV or GeV². */
export interface SummedCase extends LoopCase {
  readonly kperp2: readonly number[];
  readonly kpar2?: readonly number[];
  readonly invariant_mass?: readonly number[];
}

export const summedLoops: Observable<SummedCase, SummedSource> = {
  columns: SUMMED_COLUMNS,
  reader: {
    subject: 'summed loops',
    keys: [...LOOP_KEYS, ...ALONG, ...ACROSS],
    rivals: [...LOOP_RIVALS, ['r', ...ALONG], ['q', ...ACROSS]],
    claims: (entries) =>
      entries.invariant_mass !== undefined || (resolveParticles(entries)?.length ?? 0) > 1,
    count: (entries) =>
      keysOf(entries).reduce((all, key) => all * countAxis(entries[key], key), countLoops(entries)),
    read: readCase,
  },
  layOut: (one, scan) => layOutLoops(one, scan, momentaOf(one)),
};

function keysOf(entries: Entries<string>): MomentumKey[] {
  return [ALONG, ACROSS].map((rivals) => {
    const given = rivals.filter((key) => entries[key] !== undefined);
    if (given.length === 1) return given[0];
    throw new InputError(`give one of ${rivals.join(' and ')}, with a unit.`);
  });
}

function readCase(name: string, entries: Entries<string>): SummedCase {
  if (!resolveParticles(entries)) {
    throw new InputError('particle is missing. Name one loop or more, as in [up, down, strange].');
  }
  const [along, across] = keysOf(entries);
  const axis = (key: MomentumKey): number[] =>
    resolveAxis(entries[key], key, (value) => {
      const isSquare = key === 'kpar2' || key === 'kperp2';
      const number = isSquare ? (typedSquare(value, key) ?? NaN) : parseEnergy(value, key);
      return key === 'kpar2' ? number : requireNonNegative(number, value, key);
    });
  return {
    ...readLoops(name, entries, [along, across]),
    kperp2: across === 'kperp' ? axis(across).map(decimalSquare) : axis(across),
    [along]: axis(along),
  };
}

/** By k⊥², and then by k∥² or the invariant mass M, where k∥² = M² + k⊥². */
function momentaOf(one: SummedCase): Momenta<SummedSource> {
  const { kperp2, invariant_mass: masses, units } = one;
  const along = masses ?? one.kpar2 ?? [];
  const squares = masses?.map(decimalSquare);
  const parallel = masses ? 'invariant_mass' : 'kpar2';
  const perpendicular = units.kperp ? 'kperp' : 'kperp2';
  const acrossAt = (index: number): number => kperp2[Math.floor(index / along.length)];
  const kpar2At = (index: number): number =>
    squares ? squares[index % along.length] + acrossAt(index) : along[index % along.length];
  function massAt(index: number): number | null {
    if (masses) return masses[index % along.length];
    const square = kpar2At(index) - acrossAt(index);
    return square < 0 ? null : Math.sqrt(square);
  }
  return {
    axes: [
      { values: { kperp2_GeV2: kperp2 }, typed: typedOf(units, ACROSS) },
      {
        values: { [masses ? 'invariant_mass_GeV' : 'kpar2_GeV2']: along },
        typed: typedOf(units, ALONG),
      },
    ],
    count: kperp2.length * along.length,
    parallel,
    perpendicular,
    scale: (index, mass) => ({
      r: checkMomentum(kpar2At(index) / (4 * mass * mass), 'r', parallel),
      q: checkMomentum(acrossAt(index) / (4 * mass * mass), 'q', perpendicular),
    }),
    describe(index): string {
      const dimension = masses ? ENERGY : SQUARED_MOMENTUM;
      const first = describeValue(
        parallel,
        along[index % along.length],
        dimension,
        units[parallel],
      );
      return `${first}, ${describeAcross(acrossAt(index), units)}`;
    },
    sourceAt: (index, sum) => ({
      ...sum,
      kpar2: kpar2At(index),
      kperp2: acrossAt(index),
      invariantMass: massAt(index),
    }),
  };
}
