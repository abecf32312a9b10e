import type { Grid, Scan } from '../../../shared/scan/scan.js';
import { quote } from '../../../shared/text/suggest.js';

const MOST_NAMES = 8;

/** The first way in which the scan of a directory differs from the one asked for, if any. */
export function describeDifference(stored: Scan, asked: Scan): string | undefined {
  const overall =
    contrast('method', stored.method, asked.method) ??
    contrast('alpha', stored.alpha, asked.alpha) ??
    contrast('the list of cases', listCases(stored), listCases(asked));
  if (overall) return overall;

  for (let index = 0; index < Math.min(stored.grids.length, asked.grids.length); index++) {
    const [there, here] = [stored.grids[index], asked.grids[index]];
    const difference = contrastGrids(there, here);
    if (difference) return `in case ${quote(there.name)}, ${difference}`;
  }
  return contrast('the number of pairs of mu and lmax', stored.grids.length, asked.grids.length);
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
  there: readonly number[],
  here: readonly number[],
): string | undefined {
  if (there.length !== here.length) {
    return contrast(`the number of values of ${axis}`, there.length, here.length);
  }
  const index = there.findIndex((value, at) => value !== here[at]);
  return index < 0
    ? undefined
    : contrast(`value ${index + 1} of ${axis}`, there[index], here[index]);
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
  const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : '';
  return `[${names.slice(0, MOST_NAMES).join(', ')}${more}]`;
}
