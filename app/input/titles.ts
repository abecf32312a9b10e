/** What the title of a column means. */
import { COORDINATE_KEYS, MU_KEYS, Q_KEYS, R_KEYS } from '../../shared/scan/coordinates.js';
import { canonicalKey, isCapitalQ } from '../../shared/text/mapping.js';
import { ANGLE, FIELD, PHOTON_ENERGY } from '../../shared/units/dimensions.js';
import { splitScale } from '../../shared/units/number.js';
import { matchUnits } from '../../shared/units/quantity.js';

export const COLUMN_KEYS = ['name', ...COORDINATE_KEYS, 'energy', 'angle'] as const;
export type ColumnKey = (typeof COLUMN_KEYS)[number];

export interface Column {
  readonly key: ColumnKey;
  readonly index: number;
  readonly title: string;
  /** The title without its unit or remark. */
  readonly word: string;
  /** For the cells that have none of their own. It may start with a number: `1e12 G`. */
  readonly unit?: string;
  /** What stands in brackets after a pure number, and is no unit of ours. */
  readonly remark?: string;
}

/** For each kind of point file, the quantities that it needs, each with the keys that give it. */
export const REQUIRED = {
  points: [MU_KEYS, R_KEYS, Q_KEYS],
  photons: [MU_KEYS, ['energy']],
} as const satisfies Record<string, readonly (readonly ColumnKey[])[]>;
export type Kind = keyof typeof REQUIRED;

const WITH_UNITS: readonly ColumnKey[] = [
  'mass',
  'field',
  'kpar2',
  'kperp',
  'kperp2',
  'energy',
  'angle',
];
const MAX_TITLE_LENGTH = 80;

/** The columns that these titles name. Unknown titles are left out. */
export function recogniseColumns(titles: readonly string[]): Column[] {
  return titles.flatMap((title, index) => {
    const meaning = title.length > MAX_TITLE_LENGTH ? undefined : readTitle(title);
    return meaning ? [{ ...meaning, index, title }] : [];
  });
}

/** The keys of each quantity that no column gives. */
export function missingColumns(columns: readonly Column[], kind: Kind): (readonly ColumnKey[])[] {
  const required: readonly (readonly ColumnKey[])[] = REQUIRED[kind];
  return required.filter((keys) => !columns.some(({ key }) => keys.includes(key)));
}

/** The kind of file for which these columns are enough. Form factors come first. */
export function kindOf(columns: readonly Column[]): Kind | undefined {
  return (['points', 'photons'] as const).find(
    (kind) => missingColumns(columns, kind).length === 0,
  );
}

export function isNumeric({ key }: Column): boolean {
  return key !== 'name' && key !== 'particle';
}

/** An unknown title without what may be its unit. */
export function wordOf(title: string): string {
  const unit = /[_ /]([^_ /]+)$/.exec(title);
  return unit && isUnit(unit[1]) ? title.slice(0, unit.index) : title.replace(/\s*[[(].*/s, '');
}

function readTitle(title: string): Omit<Column, 'index' | 'title'> | undefined {
  const whole = keyOf(title);
  if (whole) return { key: whole, word: title };

  const bracketed = /^([^[(]+)[[(](.*)[\])]$/.exec(title);
  const key = bracketed ? keyOf(bracketed[1]) : undefined;
  if (bracketed && key) {
    const [word, inside] = [bracketed[1], bracketed[2].trim()];
    if (isCapitalQ(word) && inside === 'e') return { key: 'charge', word: title };
    const hasUnit = WITH_UNITS.includes(key) || isUnit(inside);
    return hasUnit ? { key, word, unit: inside } : { key, word, remark: inside };
  }

  // Only a real unit counts here, so that `mass_error` stays an unknown column.
  for (const { index, 0: separator } of title.matchAll(/ in |[_ /]/gi)) {
    const [word, unit] = [title.slice(0, index), title.slice(index + separator.length)];
    const head = keyOf(word);
    if (head && WITH_UNITS.includes(head) && isUnit(unit)) return { key: head, word, unit };
  }
  return undefined;
}

function keyOf(spelling: string): ColumnKey | undefined {
  const canonical = canonicalKey(spelling);
  if (canonical === 'case') return 'name';
  if (canonical === 'particles') return 'particle';
  return canonical === 'e' ? 'energy' : COLUMN_KEYS.find((key) => key === canonical);
}

function isUnit(spelling: string): boolean {
  const { rest } = splitScale(spelling);
  return [PHOTON_ENERGY, FIELD, ANGLE].some((dimension) => matchUnits(rest, dimension).length > 0);
}
