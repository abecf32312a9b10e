/** The quantities that a run can be drawn against, and the units in which they are shown. */
import { TESLA } from '../../../shared/units/constants.js';
import {
  ANGLE,
  ENERGY,
  FIELD,
  SQUARED_MOMENTUM,
  type Dimension,
} from '../../../shared/units/dimensions.js';
import { parseNumber, type Value } from '../../../shared/units/number.js';
import {
  matchUnits,
  parseEnergy,
  parseField,
  parsePhotonEnergy,
  parsePolarAngle,
  parseSquaredMomentum,
} from '../../../shared/units/quantity.js';
import { DEFINITIONS, SYMBOLS, unitSymbol } from '../figure/symbols.js';
import { equation, typeset, withUnit } from '../figure/text.js';

/** A row of the results, or the part of one that the axes of its case fix. By column. */
export type Row = Readonly<Partial<Record<string, number | string | boolean | null>>>;

/** The variables of a family measure the same axis. The earlier is more often the horizontal one. */
export const FAMILIES = ['parallel', 'energy', 'transverse', 'strength', 'angle', 'cut'] as const;
export type Family = (typeof FAMILIES)[number];

interface Variable {
  readonly family: Family;
  readonly symbol: string;
  /** An axis that has one of these columns scans the variable. */
  readonly columns: readonly string[];
  /** Where it is not simply the first column. */
  readonly derive?: (row: Row) => number;
  readonly dimension?: Dimension;
  /** Reads a user's value into the unit of the results. */
  readonly parse: (value: Value, flag: string) => number;
}

const SQUARED = { dimension: SQUARED_MOMENTUM, parse: parseSquaredMomentum };
const MOMENTUM = { dimension: ENERGY, parse: parseEnergy };

/** By the key of a scan file, which is also the flag. */
const TABLE = {
  r: { family: 'parallel', symbol: SYMBOLS.r, columns: ['r'], parse: parseNumber },
  kpar2: {
    family: 'parallel',
    symbol: SYMBOLS.kpar2,
    columns: ['kpar2_GeV2'],
    derive: (row): number =>
      numberIn(row, 'invariant_mass_GeV') ** 2 + numberIn(row, 'kperp2_GeV2'),
    ...SQUARED,
  },
  invariant_mass: {
    family: 'parallel',
    symbol: SYMBOLS.invariantMass,
    columns: ['invariant_mass_GeV'],
    derive: (row): number => Math.sqrt(numberIn(row, 'kpar2_GeV2') - numberIn(row, 'kperp2_GeV2')),
    ...MOMENTUM,
  },
  q: { family: 'transverse', symbol: SYMBOLS.q, columns: ['q'], parse: parseNumber },
  kperp2: { family: 'transverse', symbol: SYMBOLS.kperp2, columns: ['kperp2_GeV2'], ...SQUARED },
  kperp: {
    family: 'transverse',
    symbol: SYMBOLS.kperp,
    columns: ['kperp_GeV', 'kperp2_GeV2'],
    derive: (row): number => Math.sqrt(numberIn(row, 'kperp2_GeV2')),
    ...MOMENTUM,
  },
  mu: { family: 'strength', symbol: SYMBOLS.mu, columns: ['mu'], parse: parseNumber },
  field: {
    family: 'strength',
    symbol: SYMBOLS.field,
    columns: ['eB_GeV2'],
    dimension: FIELD,
    parse: parseField,
  },
  energy: {
    family: 'energy',
    symbol: SYMBOLS.energy,
    columns: ['energy_GeV', 'energy_from_GeV'],
    derive: (row): number =>
      (numberIn(row, 'energy_from_GeV') + numberIn(row, 'energy_to_GeV')) / 2,
    dimension: ENERGY,
    parse: parsePhotonEnergy,
  },
  angle: {
    family: 'angle',
    symbol: SYMBOLS.angle,
    columns: ['angle_deg'],
    dimension: ANGLE,
    parse: parsePolarAngle,
  },
  lmax: { family: 'cut', symbol: SYMBOLS.lmax, columns: ['lmax'], parse: parseNumber },
} satisfies Record<string, Variable>;

export type VariableName = keyof typeof TABLE;
export const VARIABLES: Readonly<Record<VariableName, Variable>> = TABLE;
export const VARIABLE_NAMES = Object.keys(TABLE) as VariableName[];

/** A variable in the unit in which a figure shows it. */
export interface Measure {
  readonly name: VariableName;
  readonly symbol: string;
  /** As a user writes it. It is empty for a pure number. */
  readonly unit: string;
  /** One unit, in that of the results. */
  readonly size: number;
}

/** NaN for an empty cell. */
export function numberIn(row: Row | undefined, column: string): number {
  const cell = row?.[column];
  return typeof cell === 'number' ? cell : NaN;
}

/** In the unit of the results. NaN if the row has no such variable. */
export function valueOf(name: VariableName, row: Row): number {
  const { columns, derive } = VARIABLES[name];
  const own = numberIn(row, columns[0]);
  return Number.isNaN(own) && derive ? derive(row) : own;
}

export function measure({ name, size }: Measure, row: Row): number {
  return valueOf(name, row) / size;
}

export function variablesOf(family: Family): VariableName[] {
  return VARIABLE_NAMES.filter((name) => VARIABLES[name].family === family);
}

/** In the first of `units` that fits, or else in one that suits the largest value. */
export function measureOf(name: VariableName, units: readonly string[], largest: number): Measure {
  const { symbol, dimension, parse } = VARIABLES[name];
  if (!dimension) return { name, symbol, unit: '', size: 1 };
  const [{ symbol: unit }] = [...units, usualUnit(dimension, largest)].flatMap((spelling) =>
    matchUnits(spelling, dimension),
  );
  const isFlux = name === 'field' && !unit.endsWith('2');
  return { name, symbol: isFlux ? SYMBOLS.flux : symbol, unit, size: parse(`1 ${unit}`, name) };
}

export function titleOf({ name, symbol, unit }: Measure): string {
  if (unit) return withUnit(symbol, unitSymbol(unit));
  return name in DEFINITIONS ? DEFINITIONS[name as keyof typeof DEFINITIONS] : symbol;
}

/** `B = 10¹⁴ G`, or the ends of a bin. */
export function labelOf(shown: Measure, row: Row, digits: number): string {
  const { name, symbol, unit, size } = shown;
  if (name === 'lmax') return equation(symbol, String(row.lmax));
  const isBin = name === 'energy' && 'energy_from_GeV' in row;
  const values = isBin ? binOf(row) : [valueOf(name, row)];
  const number = values.map((value) => typeset(value / size, digits)).join(' to ');
  if (unit === 'deg') return equation(symbol, `${number}°`);
  return equation(symbol, unit && number !== '0' ? `${number} ${unitSymbol(unit)}` : number);
}

/** In GeV. */
export function binOf(row: Row): number[] {
  return [numberIn(row, 'energy_from_GeV'), numberIn(row, 'energy_to_GeV')];
}

function usualUnit(dimension: Dimension, largest: number): string {
  if (dimension === FIELD) {
    if (largest > 1e-3) return 'GeV2';
    return largest > 1e4 * TESLA ? 'G' : 'T';
  }
  if (dimension !== ENERGY) return dimension.usual;
  const fitting = ENERGY.units.findLast(({ power }) => power <= 0 && largest >= 10 ** power);
  return fitting?.symbol ?? 'eV';
}
