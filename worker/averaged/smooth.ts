/** The smooth part: the polarization without the terms that oscillate with the thresholds. */
import { lostInSum } from '../../shared/numerics/compensated-sum.js';
import { exp } from '../../shared/numerics/elementary.js';
import { combine, type Estimate, type Polarization } from '../../shared/physics/estimate.js';
import { zeroField, zeroFieldError } from '../../shared/physics/zero-field.js';
import { instantiate, type Memory } from '../webassembly.js';

/** The exports of worker/assembly/smooth/index.ts. */
interface Exports {
  readonly memory: Memory;
  readonly OUTPUT: { readonly value: number };
  readonly integrate: (mu: number, r: number, q: number, gap: number, fineness: number) => number;
}

/** An imaginary part below this has lost digits to underflow, or all of them. */
const SMALLEST_ERROR = 1e-320;

let kernel: Exports | undefined;

/**
 * N/α and χ/α of a loop of weight 1, for μ > 0 and r − q < 1. Below r = 1 they are the exact values.
 * A `fineness` above 1 divides every step of the rules, to check them.
 */
export function smoothPart(mu: number, r: number, q: number, fineness = 1): Polarization {
  const { memory, OUTPUT, integrate } = (kernel ??= instantiate('smooth') as Exports);
  const gap = 1 - (r - q) - lostInSum(r, -q);
  const halfDamping = exp(-integrate(mu, r, q, gap, fineness) / 2);
  const output = new Float64Array(memory.buffer, OUTPUT.value, 12);
  const [share, chi1, chi2] = [0, 2, 4].map((at): Estimate => {
    const [re, im, reErr, imErr] = [at, at + 1, at + 6, at + 7].map(
      (index) => output[index] / (2 * Math.PI),
    );
    const lowered = imErr * halfDamping * halfDamping + (r > 1 ? SMALLEST_ERROR : 0);
    const err = Math.max(reErr, lowered);
    return { re: -re, im: 0 - im * halfDamping * halfDamping, err, imErr: lowered };
  });

  const free = zeroField(r - q, gap).re;
  const vacuum = { re: free, im: 0, err: zeroFieldError(r - q, free), imErr: 0 };
  const N0 = combine([1, 1], [vacuum, share]);
  return {
    factors: [N0, combine([1, -1], [N0, chi1]), combine([1, -1], [N0, chi2])],
    chi: [combine([-1], [N0]), chi1, chi2],
  };
}
