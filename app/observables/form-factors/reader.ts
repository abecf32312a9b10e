/** A case of a scan file, as grids of r and q. */
import { countAxis, outlineAxis, resolveAxis } from '../../../shared/scan/axis.js';
import {
  COORDINATE_KEYS,
  MU_KEYS,
  Q_KEYS,
  R_KEYS,
  hasUnit,
  momentumCoordinate,
  strengthCoordinate,
  typedSquare,
  type Coordinate,
  type MomentumKey,
  type Strength,
} from '../../../shared/scan/coordinates.js';
import { decimalSquare } from '../../../shared/units/decimal.js';
import { chooseKey } from '../../../shared/scan/keys.js';
import type { Grid } from '../../../shared/scan/scan.js';
import { parseLmax } from '../../../shared/scan/settings.js';
import { isList, type Entries } from '../../../shared/text/mapping.js';
import { parseNumber } from '../../../shared/units/number.js';
import { resolveParticle } from '../../../shared/units/particle.js';
import { parseEnergy } from '../../../shared/units/quantity.js';
import { LOOP_RIVALS } from '../common/loops.js';
import type { CaseReader } from '../common/observable.js';
import { unitsOf, writtenValues } from '../common/typed.js';
import { fourMassSquared } from './columns.js';

export const POINT_KEYS = ['name', ...COORDINATE_KEYS] as const;

interface Axes {
  readonly strengths: readonly Strength[];
  readonly r: readonly number[];
  readonly q: readonly number[];
  readonly cuts?: readonly number[];
}

export const gridReader: CaseReader<readonly Grid[]> = {
  subject: 'form factors',
  keys: POINT_KEYS,
  rivals: [...LOOP_RIVALS, R_KEYS, Q_KEYS],
  claims: () => true,
  count(entries) {
    const keys: string[] = [MU_KEYS, R_KEYS, Q_KEYS].map((rivals) => chooseKey(entries, rivals));
    if (entries.lmax !== undefined) keys.push('lmax');
    return keys.reduce((count, key) => count * countAxis(entries[key], key), 1);
  },
  check(entries) {
    readAxes(entries, outlineAxis);
  },
  read: readGrids,
};

/** One grid for each μ and ℓmax, with ℓmax running fastest. They share their axes. */
function readGrids(name: string, entries: Entries<string>): Grid[] {
  const { strengths, cuts, r, q } = readAxes(entries, resolveAxis);
  const mass = strengths[0].physical?.mass;
  const axes = { r, q, ...(mass !== undefined && typedAxes(entries, mass)) };
  if (!cuts) return strengths.map((strength) => ({ name, ...strength, ...axes }));
  return strengths.flatMap((strength) =>
    cuts.map((lmax) => ({ name, ...strength, lmax, ...axes })),
  );
}

function readAxes(entries: Entries<string>, valuesOf: typeof resolveAxis): Axes {
  const particle = resolveParticle(entries);
  const axis = <T>(key: string, { read, convert }: Coordinate<T>): T[] =>
    valuesOf(entries[key], key, read).map(convert);

  const muKey = chooseKey(entries, MU_KEYS);
  const rKey = chooseKey(entries, R_KEYS);
  const qKey = chooseKey(entries, Q_KEYS);
  const axes = {
    strengths: axis(muKey, strengthCoordinate(muKey, particle)),
    r: axis(rKey, momentumCoordinate(rKey, particle)),
    q: axis(qKey, momentumCoordinate(qKey, particle)),
  };
  if (entries.lmax === undefined) return axes;
  // The values of a range fall between whole numbers, and two may round to the same.
  return { ...axes, cuts: [...new Set(axis('lmax', { read: parseLmax, convert: Math.round }))] };
}

function typedAxes(entries: Entries<string>, mass: number): Pick<Grid, 'typed'> {
  const units = unitsOf(entries, ['field', ...R_KEYS, ...Q_KEYS]);
  const squares = (key: MomentumKey): number[] | undefined =>
    units[key] === undefined ? undefined : typedSquares(entries[key], key, mass);
  const [kpar2, kperp2] = [R_KEYS, Q_KEYS].map((keys) => squares(chooseKey(entries, keys)));
  return Object.keys(units).length === 0 ? {} : { typed: { units, kpar2, kperp2 } };
}

/** An axis in GeV², spaced as it was written, so that its values are the same for every mass. */
function typedSquares(axis: unknown, key: MomentumKey, mass: number): number[] {
  if (key === 'kperp') return resolveAxis(axis, key, parseEnergy).map(decimalSquare);
  const inGeV2 = (scaled: number): number => fourMassSquared(mass, scaled);
  const read = (value: unknown): number =>
    typedSquare(value, key) ?? inGeV2(parseNumber(value, key));
  return (isList(axis) ? Array.from(axis) : [axis]).flatMap((piece) =>
    writtenValues(piece).some((value) => hasUnit(value, key))
      ? resolveAxis(piece, key, read)
      : resolveAxis(piece, key, parseNumber).map(inGeV2),
  );
}
