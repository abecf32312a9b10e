/** The values of a choice as r, q and μ. With units they depend on the particle of the case. */
import { InputError } from '../../../shared/text/errors.js';
import {
  hasUnit,
  momentumCoordinate,
  resolveCoordinate,
  strengthCoordinate,
} from '../../../shared/scan/coordinates.js';
import { within } from '../../../shared/scan/keys.js';
import type { Grid } from '../../../shared/scan/scan.js';
import { quote } from '../../../shared/text/suggest.js';
import { parseNumber, type Value } from '../../../shared/units/number.js';
import type { Interval } from '../figure/figure.js';
import { FLAGS, type Choice, type Flag, type Variable } from './choice.js';

/** What a value with a unit means under the name of a variable. */
const WITH_UNIT = { r: 'kpar2', q: 'kperp2', mu: 'field', lmax: 'lmax' } as const;

/** It is empty if the user left the variable alone. */
export function wantedValues(choice: Choice, variable: Variable, grid: Grid): number[] {
  const flags: readonly Flag[] = FLAGS[variable];
  return flags.flatMap((flag) => (choice[flag] ?? []).map((value) => convert(value, flag, grid)));
}

export function wantedRange({ range }: Choice, variable: Variable, grid: Grid): Interval {
  if (!range) return [-Infinity, Infinity];
  const [from, to] = range.map((end) => within('--range', () => convert(end, variable, grid)));
  if (from < to) return [from, to];
  throw new InputError('--range runs backwards. Put its lower end first.');
}

function convert(value: Value, flag: Flag, { name, physical }: Grid): number {
  if (isVariable(flag) && !hasUnit(value, flag)) return parseNumber(value, flag);
  const key = isVariable(flag) ? WITH_UNIT[flag] : flag;
  if (key === 'lmax') return parseNumber(value, key);
  if (!physical) {
    throw new InputError(
      `case ${quote(name)} names no particle, so it has no ${key} of ${quote(value)}. ` +
        'Give a plain r, q or mu, or choose another --case.',
    );
  }
  return key === 'field'
    ? resolveCoordinate(value, strengthCoordinate(key, physical)).mu
    : resolveCoordinate(value, momentumCoordinate(key, physical));
}

function isVariable(flag: Flag): flag is Variable {
  return flag in FLAGS;
}
