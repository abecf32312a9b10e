/** The cases of a scan file: what each inherits, and which observable they ask for. */
import { parseName } from '../../shared/scan/settings.js';
import { InputError } from '../../shared/text/errors.js';
import { isList, readEntries, within, type Entries } from '../../shared/text/mapping.js';
import { describeUnknown, quote } from '../../shared/text/suggest.js';
import type { CaseReader } from './common/observable.js';
import { OBSERVABLES, type ObservableName } from './registry.js';

const MAX_CASES = 10_000;
/** The name of the only case of a scan that gives none. */
const DEFAULT_NAME = 'scan';

interface NamedReader {
  readonly name: ObservableName;
  readonly reader: CaseReader<object>;
}

const READERS: readonly NamedReader[] = Object.entries(OBSERVABLES).flatMap(([name, { reader }]) =>
  reader ? [{ name: name as ObservableName, reader }] : [],
);
const RIVALS = READERS.flatMap(({ reader }) => reader.rivals);
export const CASE_KEYS = [...new Set(READERS.toReversed().flatMap(({ reader }) => reader.keys))];

export interface WrittenCase {
  readonly name: string;
  readonly entries: Entries<string>;
  /** How messages point at it. The top level needs no pointing at. */
  readonly place?: string;
}

/** No name in `wanted` selects all. */
export function readCases(
  top: Entries<string>,
  wanted: readonly string[],
): { all: WrittenCase[]; selected: WrittenCase[] } {
  const all = listCases(top);
  const known = new Set(all.map(({ name }) => name));
  const names = new Set(wanted.map(parseName));
  for (const name of names) {
    if (!known.has(name)) throw new InputError(describeUnknown('case', name, [...known]));
  }
  return { all, selected: all.filter(({ name }) => names.size === 0 || names.has(name)) };
}

/** A scan has one observable, since its rows have one list of columns. */
export function chooseReader(cases: readonly WrittenCase[]): NamedReader {
  const isClaimed = ({ reader }: NamedReader): boolean =>
    cases.some((one) => inCase(one, () => reader.claims(one.entries)));
  const [chosen] = READERS.filter(isClaimed);
  const { subject, keys } = chosen.reader;
  for (const one of cases) {
    const stray = CASE_KEYS.find((key) => one.entries[key] !== undefined && !keys.includes(key));
    if (stray === undefined) continue;
    const place = one.place === undefined ? '' : `${one.place}: `;
    throw new InputError(
      `${place}${stray} has no place in a scan of ${subject}, which takes ${keys.join(', ')}. ` +
        'Replace it, or make two scans.',
    );
  }
  return chosen;
}

export function inCase<T>({ place }: WrittenCase, read: () => T): T {
  return place === undefined ? read() : within(place, read);
}

function listCases(top: Entries<string>): WrittenCase[] {
  const { cases } = top;
  if (cases === undefined) return [{ name: parseName(top.name ?? DEFAULT_NAME), entries: top }];
  if (!isList(cases) || cases.length === 0 || cases.length > MAX_CASES) {
    throw new InputError(
      `cases must be a list of 1 to ${MAX_CASES} entries such as "- { name: a, mu: 1 }".`,
    );
  }
  return Array.from(cases, (description, index) =>
    within(`case ${index + 1}`, () => {
      const entries = inherit(top, readEntries(description, CASE_KEYS, 'a case'));
      const name = parseName(entries.name ?? `case-${index + 1}`);
      return { name, entries, place: `case ${quote(name)}` };
    }),
  );
}

function inherit(defaults: Entries<string>, own: Entries<string>): Entries<string> {
  const displaced = RIVALS.filter((keys) => keys.some((key) => key in own)).flat();
  const kept = CASE_KEYS.filter((key) => !displaced.includes(key));
  return { ...Object.fromEntries(kept.map((key) => [key, defaults[key]])), ...own };
}
