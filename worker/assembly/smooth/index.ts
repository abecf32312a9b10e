/**
 * The field's share of the smooth part: ∫₀¹dv of the integrals of path.ts. With v = tanh τ the
 * integrand is even in τ and analytic in a strip, so the trapezoidal rule converges geometrically.
 *
 * The rule runs over the s of sinh τ = width·sinh s, which resolves a threshold close to τ = 0.
 */
import { at, first, put, second } from '../lanes';
import { chooseV, choosePoint, y } from './integrand';
import { SUMS } from './legs';
import { DEPTH, addComplexLeg, addPath, addRealPath, choosePieces } from './path';
import { chooseSteps, placeOf, stepAt } from './steps';
import { findSaddle, height } from './saddle';

/** Where `integrate` leaves (re, im) for N0, χ1 and χ2, and then the errors of those parts. */
export const OUTPUT = memory.data(6 * 16, 16);

/** Saddles this much above the lowest add nothing, and the lowest adds nothing real from here on. */
const HIGH_SADDLE: f64 = DEPTH + 6;

/** exp(−UNDERFLOW) is 0 in doubles, whatever factor goes with it. */
const UNDERFLOW: f64 = 790;

let width: f64 = 1;
/** The s of the lowest saddle. */
let peak: f64 = 0;

/**
 * Returns f/μ at the lowest saddle. `gap` is 1 − r + q. A `fineness` above 1 divides every step, to
 * check the rules.
 */
export function integrate(mu: f64, r: f64, q: f64, gap: f64, fineness: i32): f64 {
  choosePoint(mu, r, q, gap);
  choosePieces(fineness);
  width = Math.sqrt(min(1, r < 1 && q < 75 * mu ? 1 - r : gap));
  const lowest = r > 1 ? findLowestSaddle(r, gap) : Infinity;
  const isApart = lowest > HIGH_SADDLE;

  // Below this y the integrand is a power series in y.
  const smallY = 1 / max(max(1, gap), max(mu, Math.sqrt(q) * min(mu, Math.sqrt(mu))));
  const knee = Math.asinh(Math.sqrt(1 / smallY) / width);
  const bend = Math.asinh(Math.sqrt(Math.sqrt(q / mu)) / width);
  const plain: f64 = width < 0.8 ? 0.08 : 0.115;
  const fine = mu > 0.02 && r >= 1 ? 0.052 : plain;
  if (isApart) chooseSteps(plain, plain, bend, knee);
  else chooseSteps(narrowed(plain, lowest), narrowed(fine, lowest), bend, knee);
  memory.fill(SUMS, 0, 6 * 16);
  for (let node = 0; node == 0 || y > 1e-9 * smallY; node++) {
    const place = f64(node) / fineness;
    const weight = (moveTo(placeOf(place)) * stepAt(place)) / (node == 0 ? 2 * fineness : fineness);
    if (r < 1) addRealPath(weight);
    else addPath(isApart ? HIGH_SADDLE : lowest + HIGH_SADDLE, weight);
  }
  memory.copy(OUTPUT, SUMS, 6 * 16);
  if (!isApart) return lowest;

  memory.fill(SUMS, 0, 6 * 16);
  if (lowest < UNDERFLOW) addPeak(narrowed(fine, lowest) / fineness, lowest);
  const halfDamping = Math.exp(-lowest / 2);
  for (let row = 0; row < 6; row++) {
    const imaginary = second(at(SUMS, row)) * halfDamping * halfDamping;
    put(OUTPUT, row, f64x2(first(at(OUTPUT, row)), imaginary));
  }
  return min(lowest, UNDERFLOW);
}

/** The second legs alone, outwards from the lowest saddle. */
function addPeak(step: f64, lowest: f64): void {
  const middle = <i32>nearest(peak / step);
  for (let node = middle; addPeakNode(node, step, lowest);) node++;
  for (let node = middle - 1; node >= 0 && addPeakNode(node, step, lowest);) node--;
}

function addPeakNode(node: i32, step: f64, lowest: f64): bool {
  const weight = moveTo(node * step);
  if (!findSaddle(lowest + HIGH_SADDLE, 0)) return false;
  addComplexLeg((node == 0 ? step / 2 : step) * weight, lowest);
  return true;
}

/** Returns dv/ds. */
function moveTo(s: f64): f64 {
  chooseV(width * Math.sinh(s));
  return y * Math.sqrt(y) * width * Math.cosh(s);
}

/** The step that also resolves the peak of exp(−f/μ) around the lowest saddle. */
function narrowed(step: f64, lowest: f64): f64 {
  const offset = 0.5 / Math.sqrt(lowest + 25);
  const rise = heightAt(peak + offset) + heightAt(abs(peak - offset)) - 2 * lowest;
  const curvature = min(8 * lowest, max(1.5 * lowest, rise / (2 * offset * offset)));
  return 1 / Math.sqrt(1 / (step * step) + curvature / (0.46 * 0.46));
}

/** Sets `peak`, and returns f/μ there. For r ≥ q it is at v = 0. Otherwise a golden section finds it. */
function findLowestSaddle(r: f64, gap: f64): f64 {
  const golden = (Math.sqrt(5) - 1) / 2;
  let near: f64 = 0;
  let far = gap > 1 ? Math.acosh(Math.sqrt(r)) : 0;
  while (far - near > 2e-3) {
    const part = golden * (far - near);
    if (heightAt(far - part) <= heightAt(near + part)) far = near + part;
    else near = far - part;
  }
  peak = near;
  return heightAt(peak);
}

function heightAt(s: f64): f64 {
  moveTo(s);
  return findSaddle(Infinity, 0) ? height : Infinity;
}
