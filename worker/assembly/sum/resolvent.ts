// The sum over all n for one ℓ and one v, without its weights. Count the levels by ℓ and ℓ′ = ℓ + n,
// with n of either sign. The φ are the matrix elements of a displacement by √η, so a sum over ℓ′ is
// an element of a function of the displaced number operator, which is tridiagonal:
//
//   H(m, m) = m + η     H(m, m − 1) = √(ηm)
//
// A level's denominator is c + bℓ′, with b = 1 − v. So the sums are elements of R = 1/(c + bH) and of
// R′ = 1/(c + b + bH) near (ℓ, ℓ), and those are continued fractions:
//
//   Σ a0/(c + bℓ′) = R′(ℓ, ℓ) + R(ℓ−1, ℓ−1)     Σ a1/(c + bℓ′) = R(ℓ, ℓ) + R′(ℓ−1, ℓ−1)
//   Σ a2/(c + bℓ′) = −(8√ℓ/η)·[√(ℓ−1)·R′(ℓ−2, ℓ) + √η·R′(ℓ−1, ℓ)]
//
// The powers of η divide out, so nothing cancels at small η. And ℓ need not be whole.

import { add, addProduct, div, first, mul, put, second, splat, square, sub } from '../lanes';

/** The fractions are cut where their remainder is this share of them. */
const REMAINDER: f64 = 1e-16;

/** Writes the integrands of Ω0, Ω1 and Ω2 for two v. `energy` is (1 − yr)/μ + 2ℓ. */
export function sumOverN(eta: f64, l: f64, v: v128, energy: v128, integrands: usize): void {
  const one = splat(1);
  const b = sub(one, v);
  const coupling = mul(square(b), splat(eta));
  const diagonal = addProduct(energy, b, splat(eta));

  // Each fraction runs inwards, for R and for R′: up to the row ℓ + 1, and down to the row ℓ − 2.
  let up = splat(0);
  let upShifted = up;
  let down = up;
  let downShifted = up;
  for (let k = depthOf(diagonal, coupling, l); k > 0; k--) {
    const above = addProduct(diagonal, b, splat(k));
    const below = sub(diagonal, mul(b, splat(k + 1)));
    const upward = mul(coupling, splat(l + k + 1));
    const downward = mul(coupling, splat(l - k - 1));
    up = step(above, upward, up);
    upShifted = step(add(above, b), upward, upShifted);
    down = step(below, downward, down);
    downShifted = step(add(below, b), downward, downShifted);
  }

  const level = splat(l);
  const next = splat(l + 1);
  const last = splat(l - 1);
  const outer = mul(coupling, next);
  const link = mul(coupling, level);
  const inner = mul(coupling, last);
  // The rows ℓ and ℓ − 1, each with all that lies beyond it taken in.
  const top = sub(diagonal, mul(outer, up));
  const bottom = sub(sub(diagonal, b), mul(inner, down));
  const topShifted = sub(add(diagonal, b), mul(outer, upShifted));
  const bottomShifted = sub(diagonal, mul(inner, downShifted));
  const scale = div(one, sub(mul(top, bottom), link));
  const scaleShifted = div(one, sub(mul(topShifted, bottomShifted), link));

  const a0 = addProduct(mul(bottomShifted, scaleShifted), top, scale);
  const a1 = addProduct(mul(bottom, scale), topShifted, scaleShifted);
  const upperRest = sub(one, mul(mul(b, next), up));
  const lowerRest = sub(one, mul(mul(b, last), downShifted));
  const bl = mul(b, level);
  const nA1OverEta = add(
    mul(scale, sub(mul(bottom, upperRest), bl)),
    mul(scaleShifted, sub(mul(topShifted, lowerRest), bl)),
  );
  put(integrands, 0, sub(a0, mul(v, nA1OverEta)));
  put(integrands, 1, mul(a1, mul(b, add(one, v))));
  put(integrands, 2, mul(mul(splat(8), bl), mul(scaleShifted, lowerRest)));
}

function step(diagonal: v128, coupling: v128, beyond: v128): v128 {
  return div(splat(1), sub(diagonal, mul(coupling, beyond)));
}

/** Each row takes the remainder down by (1 − s)/(1 + s), where s² = 1 − 4·coupling·ℓ/diagonal². */
function depthOf(diagonal: v128, coupling: v128, l: f64): i32 {
  const ratios = div(mul(coupling, splat(4 * (l + 1))), square(diagonal));
  const s = sqrt(1 - max(first(ratios), second(ratios)));
  const gain = (1 - s) / (1 + s);
  let depth = 2;
  for (let remainder = gain; remainder > REMAINDER && depth < l - 2; depth++) remainder *= gain;
  return depth;
}
