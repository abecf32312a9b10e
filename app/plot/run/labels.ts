import type { Scan } from '../../../shared/scan/scan.js';
import { ALPHA } from '../../../shared/physics/constants.js';
import { COLOURS, type LegendEntry } from '../figure.js';
import { digitsToTellApart, equation, italic, sub, typeset } from '../text.js';
import { VARIABLES, type Factor, type Variable } from './choice.js';
import type { Sheet } from './sheet.js';

const [K, M, EB] = ['k', 'm', 'eB'].map(italic);
const K_PARALLEL = `${K}${sub('∥')}²`;
const K_PERPENDICULAR = `${K}${sub('⊥')}²`;

export const SYMBOLS: Readonly<Record<Variable, string>> = {
  r: italic('r'),
  q: italic('q'),
  mu: italic('μ'),
  lmax: `ℓ${sub('max')}`,
};
export const N_MAX = italic('n') + sub('max');

export function axisTitle(variable: Variable, { grid }: Sheet): string {
  const charge = Math.abs(grid.physical?.charge ?? 1) === 1 ? '' : `|${italic('Q')}|`;
  return {
    r: `${SYMBOLS.r} = ${K_PARALLEL}/4${M}²`,
    q: `${SYMBOLS.q} = ${K_PERPENDICULAR}/4${M}²`,
    mu: `${SYMBOLS.mu} = ${charge}${EB}/${M}²`,
    lmax: SYMBOLS.lmax,
  }[variable];
}

/** With α = 1, the numbers are N/α. */
export function factorSymbol(factor: Factor, { alpha }: Scan): string {
  return italic('N') + sub(factor.slice(1)) + (alpha === 1 ? `/${italic('α')}` : '');
}

/** All that is the same throughout a figure, in which the `free` variables are not. */
export function subtitleOf(sheet: Sheet, scan: Scan, free: readonly Variable[]): string {
  const { physical, lmax } = sheet.grid;
  const fixed = VARIABLES.filter(
    (variable) =>
      !free.includes(variable) &&
      sheet.axes[variable].length === 1 &&
      (variable !== 'lmax' || lmax !== undefined),
  );
  const parts = fixed.map((variable) => valueLabel(variable, sheet.axes[variable][0], sheet, 6));
  if (physical) parts.push(equation(M, `${typeset(physical.mass * 1000)} MeV`));
  if (physical && Math.abs(physical.charge) !== 1) {
    parts.push(equation(italic('Q'), typeset(physical.charge)));
  }
  if (physical && physical.colours !== 1) {
    parts.push(equation(italic('N') + sub('c'), typeset(physical.colours)));
  }
  if (scan.alpha !== ALPHA && scan.alpha !== 1)
    parts.push(equation(italic('α'), typeset(scan.alpha, 6)));
  return [...parts, `${scan.method}\u00a0method`].join(', ');
}

/** A sheet with nothing to tell its curves apart has its one value in the subtitle. */
export function legendOf(sheet: Sheet): LegendEntry[] {
  if (sheet.axes[sheet.by].length === 1) return [];
  const digits = digitsToTellApart(sheet.drawn);
  return sheet.drawn.map((value, i) => ({
    label: valueLabel(sheet.by, value, sheet, digits),
    colour: COLOURS[i],
    stroke: 'solid',
  }));
}

function valueLabel(variable: Variable, value: number, { grid }: Sheet, digits: number): string {
  if (variable === 'lmax') return equation(SYMBOLS.lmax, String(value));
  const label = equation(SYMBOLS[variable], typeset(value, digits));
  if (!grid.physical || value === 0) return label;
  const { mass, charge } = grid.physical;
  const [symbol, factor] = (
    { r: [K_PARALLEL, 4], q: [K_PERPENDICULAR, 4], mu: [EB, 1 / Math.abs(charge)] } as const
  )[variable];
  return `${label}\u00a0(${equation(symbol, `${typeset(value * factor * mass * mass)} GeV²`)})`;
}
