import { InputError } from '../text/errors.js';
import { describeUnknown, quote } from '../text/suggest.js';

/** A mapping whose keys are checked and whose values are not yet. */
export type Entries<Key extends string> = Partial<Record<Key, unknown>>;

const SYNONYMS = new Map(
  Object.entries({
    μ: 'mu',
    α: 'alpha',
    eb: 'field',
    b: 'field',
    colors: 'colours',
    nc: 'colours',
    'k⊥': 'kperp',
    'k⊥2': 'kperp2',
    'k∥2': 'kpar2',
    'k‖2': 'kpar2',
    'k||2': 'kpar2',
    kparallel2: 'kpar2',
  }),
);

/** The key that a spelling stands for: `L_max` and `ℓmax` are `lmax`, and `μ` is `mu`. */
export function canonicalKey(spelling: string): string {
  const plain = spelling
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{Cf}_^{}\\$-]/gu, '');
  return SYNONYMS.get(plain) ?? plain;
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !isList(value);
}

/** Typed arrays count, for the library's users. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || value instanceof Float64Array;
}

/** The entries of a mapping under their canonical keys. `what` names the mapping in messages. */
export function readEntries<Key extends string>(
  mapping: unknown,
  keys: readonly Key[],
  what: string,
): Entries<Key> {
  if (!isMapping(mapping)) {
    throw new InputError(`${what} must be a mapping of ${keys.join(', ')}, not ${quote(mapping)}.`);
  }
  const entries: Entries<Key> = {};
  for (const [spelling, value] of Object.entries(mapping)) {
    if (value === undefined) continue;
    const canonical = canonicalKey(spelling);
    const key = keys.find((known) => known === canonical);
    if (key === undefined) throw new InputError(describeUnknownKey(spelling, keys));
    if (key in entries) throw new InputError(`${key} is given twice. Remove one.`);
    if (value === null || value === '') throw new InputError(`${key} is empty. Give it a value.`);
    entries[key] = value;
  }
  return entries;
}

/** Which of several keys for one quantity is given. Exactly one must be. */
export function chooseKey<Key extends string>(entries: Entries<Key>, keys: readonly Key[]): Key {
  const given = keys.filter((key) => entries[key] !== undefined);
  if (given.length === 1) return given[0];
  if (given.length > 1) throw new InputError(`${given.join(' and ')} are both given. Keep one.`);
  const [usual, ...physical] = keys;
  throw new InputError(`${usual} is missing. Give it, or a particle and ${physical.join(' or ')}.`);
}

/** Runs `read`, and puts `place` before the message of any bad input that it finds. */
export function within<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${place}: ${error.message}`);
  }
}

function describeUnknownKey(spelling: string, keys: readonly string[]): string {
  // YAML reads `{ mu: 1,75 }` as the keys mu and 75, and `{ mu:1 }` as the key "mu:1".
  if (/^\d/.test(spelling)) return `${quote(spelling)} has no key. Write decimals with a point.`;
  if (/[:=]/.test(spelling)) return `write ${quote(spelling)} as "key: value", with the space.`;
  return describeUnknown('key', spelling, keys);
}
