/** The units that a user wrote, kept so that messages and figures can speak in them. */
import { hasUnit } from '../../../shared/scan/coordinates.js';
import { isList, isMapping, type Entries } from '../../../shared/text/mapping.js';
import type { Dimension } from '../../../shared/units/dimensions.js';
import { splitNumber } from '../../../shared/units/number.js';
import { matchUnits } from '../../../shared/units/quantity.js';
import type { Typed } from './observable.js';

/** By key. */
export type Units = Readonly<Partial<Record<string, string>>>;

/** For each of these axes that has a unit, the last: that of the largest value, as a rule. */
export function unitsOf(entries: Entries<string>, keys: readonly string[]): Units {
  return Object.fromEntries(
    keys.flatMap((key) => {
      const written = writtenValues(entries[key]).findLast((value) => hasUnit(value, key));
      if (typeof written !== 'string') return [];
      const root = /^\s*\((.*)\)/.exec(written);
      return [[key, root ? `${splitNumber(root[1], key).rest}2` : splitNumber(written, key).rest]];
    }),
  );
}

/** The single values of an axis, and the ends of its ranges. */
export function writtenValues(axis: unknown): unknown[] {
  if (isList(axis)) return Array.from(axis).flatMap(writtenValues);
  if (!isMapping(axis)) return [axis];
  return Object.entries(axis).flatMap(([key, value]) => (/^(from|to)$/i.test(key) ? [value] : []));
}

export function typedOf(units: Units | undefined, keys: readonly string[]): Typed | undefined {
  for (const key of keys) {
    const unit = units?.[key];
    if (unit !== undefined) return { key, unit };
  }
  return undefined;
}

/** `field = 1e12 G`. `value` is in the base unit of the dimension. */
export function describeValue(
  key: string,
  value: number,
  dimension: Dimension,
  spelling: string = dimension.usual,
): string {
  const [unit] = [...matchUnits(spelling, dimension), ...matchUnits(dimension.usual, dimension)];
  return `${key} = ${shortNumber(value / unit.factor / 10 ** unit.power)} ${unit.symbol}`;
}

export function shortNumber(value: number): string {
  const rounded = Number(value.toPrecision(6));
  return (Math.abs(rounded) >= 1e6 ? rounded.toExponential() : String(rounded)).replace('+', '');
}
