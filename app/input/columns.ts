/** Which columns of a point file are read, and as what. */
import { Q_KEYS, R_KEYS } from '../../shared/scan/coordinates.js';
import { InputError } from '../../shared/text/errors.js';
import { isCapitalQ, plainKey } from '../../shared/text/mapping.js';
import { quote } from '../../shared/text/suggest.js';
import { PARTICLE_KEYS } from '../../shared/units/particle.js';
import type { Header } from './header.js';
import type { TableRow } from './table.js';
import { REQUIRED, isNumeric, type Column, type ColumnKey, type Kind } from './titles.js';

export interface Selection {
  readonly read: readonly Column[];
  /** Second sources of μ, r or q, which are compared with the first. */
  readonly copies: readonly Column[];
  /** A mass that changes no result. It serves only to compare the copies. */
  readonly spareMass?: Column;
  /** Known columns that are not read, each with the reason. */
  readonly dropped: ReadonlyMap<Column, string>;
}

/** Words that tables use for other things too, such as the colour of a line. */
const LOOSE_WORDS = /^(?:name|particles|[mqe]f|colou?r|ncol(?:ou?rs?)?|e|ω|omega|λ|lambda)$/;
/** What may follow a pure number in brackets: no unit in so many words, or its definition. */
const HARMLESS_REMARK =
  /^(?:[1–—/]?|none|(?:dimension|unit)less|nounits?|scaled|reduced|normali[sz]ed|optional)$/;
const DEFINITIONS: Partial<Record<ColumnKey, RegExp>> = {
  mu: /b\/\(?[mb]|^m\p{L}*2|^(?:field)?(?:strength)?$/u,
  r: /4\*?m|2m\)2|^(?:par|parallel|longitudinal)$/,
  q: /4\*?m|2m\)2|^(?:perp|perpendicular|transverse)$/,
  charge: /^(?:in)?(?:unitsof)?\|?e\|?$|^qf?$/,
  colours: /^nc$/,
  lmax: /^(?:cut|cutoff|(?:landau)?levels|int|integer)$/,
};

/**
 * μ, r and q win over physical values, which are often their rounded copies. `sample` is the first
 * rows, and `isCopyOfQ` says whether a column holds the q of another in all of them.
 */
export function selectColumns(
  { columns, kind }: Header,
  sample: readonly TableRow[],
  isCopyOfQ: (columns: readonly Column[]) => boolean,
): Selection {
  columns.forEach(checkRemark);
  if (kind === 'photons') checkPhotons(columns);
  const dropped = new Map<Column, string>();
  for (const column of columns) {
    const reason = findReasonToDrop(column, columns, kind, sample);
    if (reason !== undefined) dropped.set(column, reason);
  }
  const known = columns.filter((column) => !dropped.has(column));
  const isCharge = needsCharge(known, kind) && (kind === 'photons' || !isCopyOfQ(known));
  const kept = known.flatMap((column): Column[] => {
    if (isCharge && isCapitalQ(column.word)) return [{ ...column, key: 'charge' }];
    if (kind === 'points' || !isAmong(column, Q_KEYS)) return [column];
    dropped.set(column, "a real photon's energy and angle give q");
    return [];
  });

  const required: readonly (readonly ColumnKey[])[] = REQUIRED[kind];
  const outranked = required.flatMap((keys) => keys.filter((key) => has(kept, key)).slice(1));
  const copies = kept.filter((column) => isAmong(column, outranked));
  const isMassSpare = kind === 'points' && !needsMass(kept);
  const spareMass = kept.find(({ key }) => isMassSpare && key === 'mass');
  const read = kept.filter((one) => !copies.includes(one) && !(isMassSpare && one.key === 'mass'));
  checkTwins(read);
  return { read, copies, spareMass, dropped };
}

/** Whether a remark is known to be no unit. Any other must be refused or reported. */
export function isHarmless({ key, remark }: Column): boolean {
  const definition = DEFINITIONS[key];
  if (remark === undefined || !definition) return true;
  return HARMLESS_REMARK.test(plainKey(remark)) || definition.test(plainKey(remark));
}

/** `R [km]` is a radius, and not our r. Several words in round brackets pass for prose. */
function checkRemark(column: Column): void {
  const { key, title, unit, remark = '' } = column;
  const isProse = title.endsWith(')') && /^(?!in )\p{L}+(?:[ ,]+\p{L}{3,})+$/u.test(remark);
  const isPure = key in DEFINITIONS;
  // In r and q, a value with a unit is k∥² or k⊥².
  const hasStrayUnit =
    unit !== undefined && isPure && (!isAmong(column, ['r', 'q']) || !/2|²/.test(unit));
  if (!hasStrayUnit && (isProse || isHarmless(column))) return;
  throw new InputError(
    `the column ${quote(title)} has a unit, but ${key} is a pure number. ` +
      `Remove the brackets if it is ${key}, or rename the column if it is something else.`,
  );
}

function checkPhotons(columns: readonly Column[]): void {
  const r = columns.find((column) => isAmong(column, R_KEYS));
  if (!r) return;
  throw new InputError(
    `there is no column ${Q_KEYS.join(' or ')}. Add one, or rename ${quote(r.title)} if the rows are real photons.`,
  );
}

function findReasonToDrop(
  column: Column,
  columns: readonly Column[],
  kind: Kind,
  sample: readonly TableRow[],
): string | undefined {
  if (kind === 'points' && isAmong(column, ['energy', 'angle'])) return 'r and q give the momentum';
  if (!isLoose(column)) return undefined;
  const rivals = columns.filter(({ key }) => key === column.key);
  const first = rivals.find((rival) => !isLoose(rival)) ?? (isNumeric(column) ? column : rivals[0]);
  if (first !== column) return `${quote(first.title)} is read in its place`;
  if (!isNumeric(column) || !isAmong(column, PARTICLE_KEYS)) return undefined;
  const hasMass = has(columns, 'mass') && column.key !== 'mass';
  if (has(columns, 'particle') && !hasMass) return `the particle gives its own ${column.key}`;
  if (!has(columns, 'mass')) return 'it needs a column mass beside it';
  const isText = sample.some(({ cells }) => /^[\p{L}#]/u.test(cells.at(column.index) ?? ''));
  return isText ? 'it holds text, and not numbers' : undefined;
}

/** Whether the loop has a mass and no charge, and q has a source other than `Q`. */
function needsCharge(columns: readonly Column[], kind: Kind): boolean {
  const sources = columns.filter((column) => isAmong(column, Q_KEYS));
  const others = sources.filter(({ word, unit }) => !isCapitalQ(word) || unit !== undefined);
  const isSpare = others.length < sources.length && (kind === 'photons' || others.length > 0);
  return isSpare && has(columns, 'mass') && !has(columns, 'charge');
}

/** Beside μ, r and q a mass alone changes no result, and it may lack the charge to go with it. */
function needsMass(columns: readonly Column[]): boolean {
  return (
    !(['mu', 'r', 'q'] as const).every((key) => has(columns, key)) ||
    PARTICLE_KEYS.some((key) => key !== 'mass' && has(columns, key)) ||
    columns.some((column) => isAmong(column, ['r', 'q']) && column.unit !== undefined)
  );
}

function checkTwins(columns: readonly Column[]): void {
  for (const column of columns) {
    const twin = columns.find(({ key }) => key === column.key);
    if (!twin || twin === column) continue;
    const both = `${quote(twin.title)} and ${quote(column.title)}`;
    throw new InputError(`the columns ${both} both give ${column.key}. Rename or remove one.`);
  }
}

function isLoose({ word }: Column): boolean {
  return LOOSE_WORDS.test(plainKey(word));
}

function has(columns: readonly Column[], key: ColumnKey): boolean {
  return columns.some((column) => column.key === key);
}

function isAmong({ key }: Column, keys: readonly ColumnKey[]): boolean {
  return keys.includes(key);
}
