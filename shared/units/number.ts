import { InputError } from '../text/errors.js';
import { quote } from '../text/suggest.js';

/** A number, or the same as typed: `1.0D-3`, `2/3`, `10 mpi2`. */
export type Value = number | string;

/** No number is this long, and the bound keeps every pattern below cheap. */
const LONGEST_VALUE = 200;

// The first two are short cuts for the usual spellings, which a point file has by the million.
const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const PLAIN_WITH_UNIT = /^(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?) ([A-Za-z]+\^?2?)$/;
const UNSIGNED = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?`;
const LEADING = new RegExp(String.raw`^([+-]?${UNSIGNED})(?:\s*/\s*(${UNSIGNED}))?\s*(.*)$`, 'is');
const POWER_OF_TEN = /^([+-]?)(?:([\d.]+)\s*[×x*·]\s*)?10(?:\^|\*\*)\{?([+-]?\d+)\}?/;
/** Fortran drops the letter to make room for a third digit of the exponent. */
const BARE_EXPONENT = /^([+-]?\d*\.\d+)([+-]\d{3})$/;
/** A plain space is left out: `10 100` may be two numbers. */
const DIGIT_GROUP = /(?<=\d)[_'’\u00a0\u2009\u202f](?=\d{3}(?!\d))/g;

/** Splits off the number that a value starts with. `rest` is its unit, or empty. */
export function splitNumber(value: unknown, field: string): { number: number; rest: string } {
  if (typeof value === 'number') return { number: finite(value, value, field), rest: '' };
  if (value === undefined) throw new InputError(`${field} is missing.`);
  if (typeof value !== 'string' || value.length > LONGEST_VALUE) throw notANumber(value, field);
  if (PLAIN.test(value)) return { number: finite(Number(value), value, field), rest: '' };
  const usual = PLAIN_WITH_UNIT.exec(value);
  if (usual) return { number: finite(Number(usual[1]), value, field), rest: usual[2] };

  const match = LEADING.exec(inAscii(value));
  if (!match) throw notANumber(value, field);
  const [, numerator, denominator = '1', rest] = match;
  if (/^[\d.,:+-]/.test(rest)) throw notANumber(value, field);
  return { number: finite(fromFortran(numerator) / fromFortran(denominator), value, field), rest };
}

/** A finite number with no unit. `field` names it in messages. */
export function parseNumber(value: unknown, field: string): number {
  const { number, rest } = splitNumber(value, field);
  if (rest !== '') throw notANumber(value, field);
  return number;
}

export function parseInteger(value: unknown, field: string, least: number, most: number): number {
  const number = parseNumber(value, field);
  if (!Number.isInteger(number) || number < least || number > most) {
    throw new InputError(
      `${field} must be a whole number from ${least} to ${most}, not ${number}.`,
    );
  }
  return number;
}

export function requireNonNegative(number: number, written: unknown, field: string): number {
  if (number < 0) throw new InputError(`${field} must be zero or more, not ${quote(written)}.`);
  return number;
}

function inAscii(text: string): string {
  return (
    text
      .replace(DIGIT_GROUP, '')
      // Normalising alone would turn 10¹³ into 1013.
      .replace(/(?<=\d)(?=[⁺⁻⁰¹²³⁴-⁹])/, '^')
      .normalize('NFKC')
      .replace(/[−‐‒–]/g, '-')
      .replace(/[\u200b-\u200f\u2060\ufeff]/g, '')
      .trim()
      .replace(BARE_EXPONENT, '$1e$2')
      .replace(POWER_OF_TEN, (_, sign: string, digits: string | undefined, power: string) => {
        return `${sign}${digits ?? '1'}e${power}`;
      })
  );
}

function fromFortran(text: string): number {
  return Number(text.replace(/d/i, 'e'));
}

function finite(number: number, written: unknown, field: string): number {
  if (!Number.isFinite(number)) throw notANumber(written, field);
  // −0 would be written as 0 and then compare as a different scan.
  return number === 0 ? 0 : number;
}

function notANumber(value: unknown, field: string): InputError {
  const hasComma = typeof value === 'string' && /\d,\s*\d/.test(value);
  const cure = hasComma ? ' Write decimals with a point (1.5), and a list as [1, 5].' : '';
  return new InputError(`${field} must be a finite number, not ${quote(value)}.${cure}`);
}
