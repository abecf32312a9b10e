import { ALPHA } from '../../../shared/physics/constants.js';
import type { Physical, Scan } from '../../../shared/scan/scan.js';
import { type LegendEntry } from '../figure/figure.js';
import { DEFINITIONS, SYMBOLS } from '../figure/symbols.js';
import { digitsToTellApart, equation, typeset } from '../figure/text.js';
import { VARIABLES, type Factor, type Variable } from './choice.js';
import type { Sheet } from './sheet.js';

export function axisTitle(variable: Variable, { grid }: Sheet): string {
  if (variable !== 'mu' || Math.abs(grid.physical?.charge ?? 1) === 1) return DEFINITIONS[variable];
  return `${SYMBOLS.mu} = |${SYMBOLS.charge}|${SYMBOLS.field}/${SYMBOLS.mass}²`;
}

/** With α = 1, the numbers are N/α. */
export function factorSymbol(factor: Factor, { alpha }: Scan): string {
  return alpha === 1 ? `${SYMBOLS[factor]}/${SYMBOLS.alpha}` : SYMBOLS[factor];
}

/** All that is the same throughout the figures of a sheet. */
export function subtitleOf(sheet: Sheet, { alpha, method }: Scan): string {
  const { physical, lmax } = sheet.grid;
  const isFixed = (variable: Variable): boolean =>
    variable !== sheet.x &&
    sheet.axes[variable].length === 1 &&
    (variable !== 'lmax' || lmax !== undefined);
  return [
    ...VARIABLES.filter(isFixed).map((fixed) => valueLabel(fixed, sheet.axes[fixed][0], sheet, 6)),
    ...(physical ? particleLabels(physical) : []),
    ...(alpha === ALPHA || alpha === 1 ? [] : [equation(SYMBOLS.alpha, typeset(alpha, 6))]),
    `${method}\u00a0method`,
  ].join(', ');
}

/** A sheet with nothing to tell its curves apart has its one value in the subtitle. */
export function legendOf(sheet: Sheet): LegendEntry[] {
  if (sheet.axes[sheet.by].length === 1) return [];
  const digits = digitsToTellApart(sheet.drawn);
  return sheet.drawn.map((value, i) => ({
    label: valueLabel(sheet.by, value, sheet, digits),
    series: i,
    stroke: 'line',
  }));
}

function particleLabels({ mass, charge, colours }: Physical): string[] {
  return [
    equation(SYMBOLS.mass, `${typeset(mass * 1000)} MeV`),
    ...(Math.abs(charge) === 1 ? [] : [equation(SYMBOLS.charge, typeset(charge))]),
    ...(colours === 1 ? [] : [equation(SYMBOLS.colours, typeset(colours))]),
  ];
}

function valueLabel(variable: Variable, value: number, { grid }: Sheet, digits: number): string {
  if (variable === 'lmax') return equation(SYMBOLS.lmax, String(value));
  const label = equation(SYMBOLS[variable], typeset(value, digits));
  if (!grid.physical || value === 0) return label;
  const { mass, charge } = grid.physical;
  const symbol = { r: SYMBOLS.kpar2, q: SYMBOLS.kperp2, mu: SYMBOLS.field }[variable];
  const inGeV2 = value * mass * mass * (variable === 'mu' ? 1 / Math.abs(charge) : 4);
  return `${label}\u00a0(${equation(symbol, `${typeset(inGeV2)} GeV²`)})`;
}
