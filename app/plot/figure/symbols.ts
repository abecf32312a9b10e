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
  kpar2: `${italic('k')}${sub('∥')}²`,
  kperp2: `${italic('k')}${sub('⊥')}²`,
  N0: italic('N') + sub('0'),
  N1: italic('N') + sub('1'),
  N2: italic('N') + sub('2'),
} as const;

export const DEFINITIONS = {
  r: `${SYMBOLS.r} = ${SYMBOLS.kpar2}/4${SYMBOLS.mass}²`,
  q: `${SYMBOLS.q} = ${SYMBOLS.kperp2}/4${SYMBOLS.mass}²`,
  mu: `${SYMBOLS.mu} = ${SYMBOLS.field}/${SYMBOLS.mass}²`,
  lmax: SYMBOLS.lmax,
} as const;
