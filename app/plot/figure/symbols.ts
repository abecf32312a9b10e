import { italic, sub } from './text.js';

export const SYMBOLS = {
  r: italic('r'),
  q: italic('q'),
  mu: italic('μ'),
  lmax: `ℓ${sub('max')}`,
  nMax: italic('n') + sub('max'),
  alpha: italic('α'),
  mass: italic('m'),
  charge: italic('Q'),
  colours: italic('N') + sub('c'),
  field: italic('eB'),
  flux: italic('B'),
  energy: italic('ω'),
  angle: italic('θ'),
  invariantMass: italic('M'),
  kperp: italic('k') + sub('⊥'),
  kpar2: `${italic('k')}${sub('∥')}²`,
  kperp2: `${italic('k')}${sub('⊥')}²`,
  N0: italic('N') + sub('0'),
  N1: italic('N') + sub('1'),
  N2: italic('N') + sub('2'),
} as const;

export const DEFINITIONS = {
  r: `${SYMBOLS.r} = ${SYMBOLS.kpar2}/4${SYMBOLS.mass}²`,
  q: `${SYMBOLS.q} = ${SYMBOLS.kperp2}/4${SYMBOLS.mass}²`,
  mu: `${SYMBOLS.mu} = |${SYMBOLS.charge}|${SYMBOLS.field}/${SYMBOLS.mass}²`,
} as const;

/** With α = 1, the numbers are N/α. */
export function factorSymbol(factor: 'N0' | 'N1' | 'N2', alpha: number): string {
  return alpha === 1 ? `${SYMBOLS[factor]}/${SYMBOLS.alpha}` : SYMBOLS[factor];
}

/** `GeV²` for `GeV2`. */
export function unitSymbol(unit: string): string {
  if (unit === 'mpi2') return `${italic('m')}${sub('π')}²`;
  return unit === 'Bc' ? italic('B') + sub('c') : unit.replace(/2$/, '²');
}
