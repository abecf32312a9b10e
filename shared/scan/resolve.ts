import { InputError } from '../text/errors.js';
import { LIMITS } from '../physics/limits.js';
import { ALPHA } from '../physics/constants.js';
import { describeUnknown, quote } from '../text/suggest.js';
import { CASE_KEYS, checkCase, countCase, expandCase, inherit, type CaseEntries } from './case.js';
import type { ScanOverrides } from './description.js';
import { isList, readEntries, within, type Entries } from './keys.js';
import type { Grid, Scan } from './scan.js';
import {
  DEFAULT_LMAX,
  DEFAULT_METHOD,
  parseAlpha,
  parseLmax,
  parseMethod,
  parseName,
} from './settings.js';

export const SCAN_KEYS = ['method', 'alpha', 'cases', ...CASE_KEYS] as const;
const MOST_CASES = 10_000;

/** The name of the only case of a scan that gives none. */
const DEFAULT_NAME = 'scan';

interface Case {
  readonly name: string;
  readonly entries: CaseEntries;
  /** How messages point at it. The top level needs no pointing at. */
  readonly place?: string;
}

/** Checks a `ScanDescription` and resolves its defaults, ranges and units. */
export function resolveScan(description: unknown, overrides: ScanOverrides = {}): Scan {
  const top = readEntries(description, SCAN_KEYS, 'a scan');
  const method = parseMethod(overrides.method ?? top.method ?? DEFAULT_METHOD);
  const alpha = parseAlpha(overrides.alpha ?? top.alpha ?? ALPHA);
  const forced = overrides.lmax === undefined ? undefined : parseLmax(overrides.lmax);
  const fallback = method === 'truncated' ? DEFAULT_LMAX : undefined;
  const cases = selectCases(readCases(top), overrides.cases ?? []).map((one) => ({
    ...one,
    entries: { ...one.entries, lmax: forced ?? one.entries.lmax ?? fallback },
  }));

  checkSize(cases);
  for (const one of cases) {
    inCase(one, () => {
      checkCase(one.entries);
    });
  }
  const grids = cases.flatMap((one) => inCase(one, () => expandCase(one.name, one.entries)));
  return { method, alpha, grids: forced === undefined ? grids : dropDuplicates(grids) };
}

function readCases(top: Entries<(typeof SCAN_KEYS)[number]>): Case[] {
  const { cases } = top;
  if (cases === undefined) return [{ name: parseName(top.name ?? DEFAULT_NAME), entries: top }];
  if (!isList(cases) || cases.length === 0 || cases.length > MOST_CASES) {
    throw new InputError(
      `cases must be a list of 1 to ${MOST_CASES} entries such as "- { name: a, mu: 1 }".`,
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

function selectCases(cases: Case[], wanted: readonly string[]): Case[] {
  if (wanted.length === 0) return cases;
  const known = new Set(cases.map(({ name }) => name));
  const names = new Set(wanted.map(parseName));
  for (const name of names) {
    if (!known.has(name)) throw new InputError(describeUnknown('case', name, [...known]));
  }
  return cases.filter(({ name }) => names.has(name));
}

function checkSize(cases: readonly Case[]): void {
  let points = 0;
  for (const one of cases) {
    points += inCase(one, () => countCase(one.entries));
    if (points > LIMITS.points) {
      throw new InputError(
        `the scan has ${points} points or more, and the limit is ${LIMITS.points}. ` +
          'Lower a count, or split the scan.',
      );
    }
  }
}

function inCase<T>({ place }: Case, read: () => T): T {
  return place === undefined ? read() : within(place, read);
}

/** Grids that differed in ℓmax alone are the same once it is overridden. */
function dropDuplicates(grids: readonly Grid[]): Grid[] {
  const identify = axisIdentifier();
  const seen = new Set<string>();
  return grids.filter(({ name, mu, physical, r, q }) => {
    const key = JSON.stringify([name, mu, physical, identify(r), identify(q)]);
    return !seen.has(key) && seen.add(key);
  });
}

/** Gives equal axes one number, and reads an axis once however many grids share it. */
function axisIdentifier(): (axis: readonly number[]) => number {
  const byIdentity = new Map<readonly number[], number>();
  const byValues = new Map<string, number>();
  return (axis) => {
    let id = byIdentity.get(axis);
    if (id === undefined) {
      const values = axis.join();
      id = byValues.get(values) ?? byValues.size;
      byValues.set(values, id);
      byIdentity.set(axis, id);
    }
    return id;
  };
}
