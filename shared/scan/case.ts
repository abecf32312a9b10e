import { resolveParticle } from '../units/particle.js';
import { countAxis, resolveAxis } from './axis.js';
import {
  COORDINATE_KEYS,
  MU_KEYS,
  Q_KEYS,
  R_KEYS,
  momentumCoordinate,
  strengthCoordinate,
  type Coordinate,
} from './coordinates.js';
import { chooseKey, type Entries } from './keys.js';
import type { Grid } from './scan.js';
import { parseLmax } from './settings.js';

export const CASE_KEYS = ['name', ...COORDINATE_KEYS] as const;
type CaseKey = (typeof CASE_KEYS)[number];
export type CaseEntries = Entries<CaseKey>;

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

/** One grid for each μ and ℓmax, with ℓmax running fastest. They share their axes. */
export function expandCase(name: string, entries: CaseEntries): Grid[] {
  const particle = resolveParticle(entries);
  const expand = <T>(key: CaseKey, { read, convert }: Coordinate<T>): T[] =>
    resolveAxis(entries[key], key, read).map(convert);
  const muKey = chooseKey(entries, MU_KEYS);
  const rKey = chooseKey(entries, R_KEYS);
  const qKey = chooseKey(entries, Q_KEYS);
  const strengths = expand(muKey, strengthCoordinate(muKey, particle));
  const r = expand(rKey, momentumCoordinate(rKey, particle));
  const q = expand(qKey, momentumCoordinate(qKey, particle));
  if (entries.lmax === undefined) return strengths.map((strength) => ({ name, ...strength, r, q }));

  // The values of a range fall between whole numbers, and two may round to the same.
  const cuts = [...new Set(expand('lmax', { read: parseLmax, convert: Math.round }))];
  return strengths.flatMap((strength) => cuts.map((lmax) => ({ name, ...strength, lmax, r, q })));
}
