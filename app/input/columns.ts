import { InputError } from '../../shared/text/errors.js';
import {
  COORDINATE_KEYS,
  MU_KEYS,
  PARTICLE_KEYS,
  Q_KEYS,
  R_KEYS,
  type CoordinateKey,
} from '../../shared/scan/coordinates.js';
import { canonicalKey } from '../../shared/scan/keys.js';
import { quote } from '../../shared/text/suggest.js';
import { ENERGY, FIELD } from '../../shared/units/dimensions.js';
import { matchUnits } from '../../shared/units/quantity.js';

export interface Column {
  readonly key: CoordinateKey | 'name';
  readonly index: number;
  readonly title: string;
  /** For the cells that have none of their own. */
  readonly unit?: string;
}

const REQUIRED: readonly (readonly string[])[] = [MU_KEYS, R_KEYS, Q_KEYS];
const WITH_UNITS: readonly string[] = ['mass', 'field', 'kpar2', 'kperp', 'kperp2'];
const LONGEST_TITLE = 80;

/** The columns that these titles name. Unknown titles are left out. */
export function recogniseColumns(titles: readonly string[]): Column[] {
  return titles.flatMap((title, index) => {
    const meaning = title.length > LONGEST_TITLE ? undefined : readTitle(title);
    return meaning ? [{ ...meaning, index, title }] : [];
  });
}

/** For each of μ, r and q that no column gives, the keys that could. */
export function missingColumns(columns: readonly Column[]): (readonly string[])[] {
  return REQUIRED.filter((keys) => !columns.some(({ key }) => keys.includes(key)));
}

/** The columns to read. μ, r and q win over physical values, which are often their rounded copies. */
export function selectColumns(columns: readonly Column[]): Column[] {
  const has = (key: string): boolean => columns.some((column) => column.key === key);
  const unused = REQUIRED.flatMap((keys) => keys.filter(has).slice(1));
  // A mass alone then changes no result, and results.csv has one without the charge to go with it.
  const namesLoop = PARTICLE_KEYS.some((key) => key !== 'mass' && has(key));
  const needsMass = columns.some(({ key, unit }) => (key === 'r' || key === 'q') && unit);
  if (['mu', 'r', 'q'].every(has) && !namesLoop && !needsMass) unused.push('mass');

  const selected = new Map<string, Column>();
  for (const column of columns.filter(({ key }) => !unused.includes(key))) {
    const twin = selected.get(column.key);
    if (twin) {
      const both = `${quote(twin.title)} and ${quote(column.title)}`;
      throw new InputError(`the columns ${both} both give ${column.key}. Rename or remove one.`);
    }
    selected.set(column.key, column);
  }
  return [...selected.values()];
}

function readTitle(title: string): Pick<Column, 'key' | 'unit'> | undefined {
  const whole = keyOf(title);
  if (whole) return { key: whole };

  const bracketed = /^([^[(]+)[[(](.*)[\])]$/.exec(title);
  const key = bracketed ? keyOf(bracketed[1]) : undefined;
  if (bracketed && key) {
    const unit = bracketed[2].trim();
    // After a pure number the brackets hold a remark: `mu [-]`, `r (k∥²/4m²)`.
    return WITH_UNITS.includes(key) || isUnit(unit) ? { key, unit } : { key };
  }

  // Only a real unit counts here, so that `mass_error` stays an unknown column.
  for (const { index, 0: separator } of title.matchAll(/ in |[_ /]/gi)) {
    const [head, unit] = [keyOf(title.slice(0, index)), title.slice(index + separator.length)];
    if (head && WITH_UNITS.includes(head) && isUnit(unit)) return { key: head, unit };
  }
  return undefined;
}

function keyOf(spelling: string): Column['key'] | undefined {
  const canonical = canonicalKey(spelling);
  return canonical === 'case' ? 'name' : COORDINATE_KEYS.find((key) => key === canonical);
}

function isUnit(spelling: string): boolean {
  return [ENERGY, FIELD].some((dimension) => matchUnits(spelling, dimension).length > 0);
}
