/** The digamma function Ψ of a complex argument, and the tails of its asymptotic series. */
import { powerOfTwo } from '../../../shared/numerics/elementary.js';
import { Complex } from './complex.js';

/** From this |z| on, the series below are exact to rounding. */
const ASYMPTOTIC_FROM = 10;

/** From this |Im z| on, the poles on the negative axis add less than exp(−44). */
const POLES_FADE_AT = 7;

/** B₄, B₆, … B₂₈. */
const BERNOULLI = [
  -1 / 30,
  1 / 42,
  -1 / 30,
  5 / 66,
  -691 / 2730,
  7 / 6,
  -3617 / 510,
  43867 / 798,
  -174611 / 330,
  854513 / 138,
  -236364091 / 2730,
  8553103 / 6,
  -23749461029 / 870,
];

/** Ψ(z) = ln z − 1/2z − x(1/12 + the power series of these), with x = 1/z². */
export const WHOLE_TAIL: readonly number[] = BERNOULLI.map((b, k) => b / (2 * k + 4));

/** Ψ(z + ½) = ln z + x(1/24 + the power series of these). */
export const HALF_TAIL: readonly number[] = WHOLE_TAIL.map(
  (coefficient, k) => coefficient * (1 - powerOfTwo(-2 * k - 3)),
);

export function isAsymptotic(z: Complex): boolean {
  const isClearOfPoles = z.re > 0 || Math.abs(z.im) >= POLES_FADE_AT;
  return isClearOfPoles && z.norm() >= ASYMPTOTIC_FROM * ASYMPTOTIC_FROM;
}

/** Ψ(whole + rest) for Im rest ≤ 0. The distance to a pole is as precise as `rest`. */
export function psi(whole: number, rest: Complex): Complex {
  const z = rest.shifted(whole);
  if (z.re > -0.5 || isAsymptotic(z)) return psiByRecurrence(z);
  return psiByRecurrence(z.scaled(-1, 1)).minus(piCotangent(rest));
}

function psiByRecurrence(start: Complex): Complex {
  const { im } = start;
  let steps = 0;
  let stepsRe = 0;
  let stepsIm = 0;
  for (let re = start.re; re * re + im * im < ASYMPTOTIC_FROM * ASYMPTOTIC_FROM;) {
    const overNorm = 1 / (re * re + im * im);
    stepsRe += re * overNorm;
    stepsIm -= im * overNorm;
    re = start.re + ++steps;
  }
  const z = start.shifted(steps);
  const inverse = z.inverse();
  const x = inverse.squared();
  const tail = x.times(x.powerSeries(WHOLE_TAIL).shifted(1 / 12));
  return z.log().minus(inverse.scaled(0.5).plus(tail)).minus(new Complex(stepsRe, stepsIm));
}

/** π cot πz = −iπ(1 + 2/expm1(−2πiz)). */
function piCotangent({ re, im }: Complex): Complex {
  const exponent = new Complex(im, Math.round(re) - re).scaled(2 * Math.PI);
  return exponent.expm1().inverse().scaled(2, 1).times(new Complex(0, -Math.PI));
}
