/** The values that the user chose, read and matched with those that a case has. */
import { hasUnit } from '../../../shared/scan/coordinates.js';
import { InputError } from '../../../shared/text/errors.js';
import { within } from '../../../shared/text/mapping.js';
import { quote } from '../../../shared/text/suggest.js';
import type { Value } from '../../../shared/units/number.js';
import type { Interval } from '../figure/figure.js';
import type { Choice } from './choice.js';
import {
  VARIABLES,
  measure,
  valueOf,
  variablesOf,
  type Family,
  type Measure,
  type Row,
  type VariableName,
} from './variables.js';

/** A value that was typed in one variable comes back from another with this much rounding. */
const ROUNDING = 1e-12;

/** What a case offers to choose from. */
export interface Offer {
  readonly name: string;
  readonly variables: readonly VariableName[];
}

/** The items whose value lies nearest to a chosen one, or all if the user left the family alone. */
export function chosenOf<Item extends { readonly place: Row }>(
  items: readonly Item[],
  family: Family,
  choice: Choice,
  offer: Offer,
): readonly Item[] {
  const tests = variablesOf(family).flatMap((flag) =>
    (choice[flag] ?? []).map((written) => {
      const name = variableMeant(flag, written);
      requireVariable(name, offer);
      const target = VARIABLES[name].parse(written, name);
      const found = valueOf(name, nearestTo(target, name, items).place);
      return ({ place }: Item): boolean => valueOf(name, place) === found;
    }),
  );
  return tests.length === 0 ? items : items.filter((item) => tests.some((test) => test(item)));
}

export function isChosen(family: Family, choice: Choice): boolean {
  return variablesOf(family).some((flag) => choice[flag]);
}

export function nearestTo<Item extends { readonly place: Row }>(
  target: number,
  name: VariableName,
  items: readonly Item[],
): Item {
  const distance = ({ place }: Item): number => Math.abs(valueOf(name, place) - target);
  return items.reduce((best, item) => (distance(item) < distance(best) ? item : best));
}

/**
 * `--range` in the unit of the axis. An end with no unit is an r, q or μ, unless `--against` names
 * another variable. `sample` is a place that is not zero, from which one variable gives the other.
 */
export function limitsOf(
  { range, against }: Choice,
  x: Measure,
  sample: Row,
  offer: Offer,
): Interval | undefined {
  if (!range) return undefined;
  const [plain] = variablesOf(VARIABLES[x.name].family);
  const isPlain = offer.variables.includes(plain) && (against ?? plain) === plain;
  const [from, to] = range.map((end) =>
    within('--range', () => {
      const isOwn = !isPlain || (x.name === 'kperp' && /eV\s*$/i.test(String(end)));
      const name = isOwn ? x.name : variableMeant(plain, end);
      if (name === x.name) return VARIABLES[name].parse(end, name) / x.size;
      requireVariable(name, offer);
      const ratio = VARIABLES[name].parse(end, name) / valueOf(name, sample);
      return measure(x, sample) * (x.name === 'kperp' ? Math.sqrt(ratio) : ratio);
    }),
  );
  if (from >= to) throw new InputError('--range runs backwards. Put its lower end first.');
  // With zero as its only value, an axis gives no ratio.
  return from < to ? [from, to] : undefined;
}

export function isWithin(x: number, [from, to]: Interval = [-Infinity, Infinity]): boolean {
  return x >= from - ROUNDING * Math.abs(from) && x <= to + ROUNDING * Math.abs(to);
}

export function requireVariable(name: VariableName, { name: inCase, variables }: Offer): void {
  if (variables.includes(name)) return;
  const lacksParticle = variables.includes('r') && !variables.includes('kpar2');
  const cause = lacksParticle && VARIABLES[name].dimension ? 'names no particle, so it ' : '';
  throw new InputError(
    `case ${quote(inCase)} ${cause}does not scan ${name}. ` +
      `Take one of ${variables.join(', ')}, or choose another --case.`,
  );
}

/** With a unit, r is a k∥², q a k⊥² and μ a field. */
function variableMeant(flag: VariableName, written: Value): VariableName {
  const { dimension, family } = VARIABLES[flag];
  if (dimension || !hasUnit(written, flag)) return flag;
  return variablesOf(family).at(1) ?? flag;
}
