import type { Grid, Scan } from '../../../shared/scan/scan.js';
import { quote } from '../../../shared/text/suggest.js';
import { isObject } from './plain-data.js';

const MAX_NAMES = 8;

/** The first way in which the scan of a directory differs from the one asked for, if any. */
export function describeDifference(stored: Scan, asked: Scan): string | undefined {
  const overall =
    contrast('the kind of scan', kindOf(stored), kindOf(asked)) ??
    contrast('method', stored.method, asked.method) ??
    contrast('alpha', stored.alpha, asked.alpha) ??
    contrast('the list of cases', listCases(stored), listCases(asked));
  if (overall) return overall;
  if (stored.observable)
    return contrastCases(stored.observable.cases, asked.observable?.cases ?? []);

  for (let index = 0; index < Math.min(stored.grids.length, asked.grids.length); index++) {
    const [there, here] = [stored.grids[index], asked.grids[index]];
    const difference = contrastGrids(there, here);
    if (difference) return `in case ${quote(there.name)}, ${difference}`;
  }
  return contrast('the number of pairs of mu and lmax', stored.grids.length, asked.grids.length);
}

function kindOf({ observable }: Scan): string {
  return observable?.name ?? 'form-factors';
}

function contrastCases(there: readonly object[], here: readonly object[]): string | undefined {
  if (there.length !== here.length)
    return contrast('the number of cases', there.length, here.length);
  for (const [index, one] of there.entries()) {
    const difference = contrastData('', one, here[index]);
    if (difference) return there.length > 1 ? `in case ${index + 1}, ${difference}` : difference;
  }
  return undefined;
}

/** The same values in other units are the same scan. */
function contrastData(what: string, there: unknown, here: unknown): string | undefined {
  if (!isObject(there) || !isObject(here)) return contrast(what, shown(there), shown(here));
  if (isSequence(there) && isSequence(here)) return contrastAxes(what, there, here);
  for (const key of new Set([...Object.keys(there), ...Object.keys(here)])) {
    if (key === 'units') continue;
    const part = what === '' ? key : `${key} in ${what}`;
    const difference = contrastData(part, Reflect.get(there, key), Reflect.get(here, key));
    if (difference) return difference;
  }
  return undefined;
}

function isSequence(data: object): data is ArrayLike<unknown> {
  return Array.isArray(data) || ArrayBuffer.isView(data);
}

function shown(data: unknown): string | undefined {
  if (data === undefined) return undefined;
  return isObject(data) ? 'given' : quote(data);
}

function contrastGrids(there: Grid, here: Grid): string | undefined {
  return (
    contrast('the name', there.name, here.name) ??
    contrast('the mass in GeV', there.physical?.mass, here.physical?.mass) ??
    contrast('the charge', there.physical?.charge, here.physical?.charge) ??
    contrast('colours', there.physical?.colours, here.physical?.colours) ??
    contrast('mu', there.mu, here.mu) ??
    contrast('the field in GeV²', there.physical?.field, here.physical?.field) ??
    contrast('lmax', there.lmax, here.lmax) ??
    contrastAxes('r', there.r, here.r) ??
    contrastAxes('q', there.q, here.q)
  );
}

function contrastAxes(
  axis: string,
  there: ArrayLike<unknown>,
  here: ArrayLike<unknown>,
): string | undefined {
  if (there.length !== here.length) {
    return contrast(`the number of values of ${axis}`, there.length, here.length);
  }
  for (let index = 0; index < there.length; index++) {
    if (Object.is(there[index], here[index])) continue;
    const difference = contrastData(`value ${index + 1} of ${axis}`, there[index], here[index]);
    if (difference) return difference;
  }
  return undefined;
}

function contrast(
  what: string,
  there: string | number = 'not given',
  here: string | number = 'not given',
): string | undefined {
  return there === here ? undefined : `${what} is ${there} there and ${here} here`;
}

function listCases({ grids }: Scan): string {
  const names = [...new Set(grids.map(({ name }) => name))];
  const more = names.length > MAX_NAMES ? ` and ${names.length - MAX_NAMES} more` : '';
  return `[${names.slice(0, MAX_NAMES).join(', ')}${more}]`;
}
