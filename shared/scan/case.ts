import { resolveParticle } from '../units/particle.js';
import { countAxis, outlineAxis, resolveAxis } from './axis.js';
import {
  COORDINATE_KEYS,
  MU_KEYS,
  Q_KEYS,
  R_KEYS,
  momentumCoordinate,
  strengthCoordinate,
  type Coordinate,
  type Strength,
} from './coordinates.js';
import { chooseKey, type Entries } from './keys.js';
import type { Grid } from './scan.js';
import { parseLmax } from './settings.js';

export const CASE_KEYS = ['name', ...COORDINATE_KEYS] as const;
type CaseKey = (typeof CASE_KEYS)[number];
export type CaseEntries = Entries<CaseKey>;

interface Axes {
  readonly strengths: readonly Strength[];
  readonly r: readonly number[];
  readonly q: readonly number[];
  readonly cuts?: readonly number[];
}

/** Keys that say the same thing in two ways. A case that uses one inherits neither. */
const RIVALS: readonly (readonly CaseKey[])[] = [
  MU_KEYS,
  R_KEYS,
  Q_KEYS,
  ['particle', 'mass'],
  ['particle', 'charge'],
  ['particle', 'colours'],
];

export function inherit(defaults: CaseEntries, own: CaseEntries): CaseEntries {
  const displaced = RIVALS.filter((keys) => keys.some((key) => key in own)).flat();
  const kept = CASE_KEYS.filter((key) => !displaced.includes(key));
  return { ...Object.fromEntries(kept.map((key) => [key, defaults[key]])), ...own };
}

/** The number of points in a case, found without making them. */
export function countCase(entries: CaseEntries): number {
  const keys: CaseKey[] = [MU_KEYS, R_KEYS, Q_KEYS].map((rivals) => chooseKey(entries, rivals));
  if (entries.lmax !== undefined) keys.push('lmax');
  return keys.reduce((count, key) => count * countAxis(entries[key], key), 1);
}

/** Finds any bad value in a case, at a cost that does not grow with the counts of its ranges. */
export function checkCase(entries: CaseEntries): void {
  readAxes(entries, outlineAxis);
}

/** One grid for each μ and ℓmax, with ℓmax running fastest. They share their axes. */
export function expandCase(name: string, entries: CaseEntries): Grid[] {
  const { strengths, cuts, r, q } = readAxes(entries, resolveAxis);
  if (!cuts) return strengths.map((strength) => ({ name, ...strength, r, q }));
  return strengths.flatMap((strength) => cuts.map((lmax) => ({ name, ...strength, lmax, r, q })));
}

function readAxes(entries: CaseEntries, valuesOf: typeof resolveAxis): Axes {
  const particle = resolveParticle(entries);
  const axis = <T>(key: CaseKey, { read, convert }: Coordinate<T>): T[] =>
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
