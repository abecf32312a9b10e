// A rule for the sum over all ℓ ≥ from of a function that falls as 1/ℓ² and is smooth in 1/ℓ. It is
// the integral from ℓ = from − ½ by Gauss's rule in 1/ℓ, plus Euler and Maclaurin's correction,
// written in central differences δ there:  δ/24 − 17δ³/5760 + …

import { putScalar } from '../lanes';
import { Points, gaussWeights, legendrePoints } from './nodes';

const CORRECTIONS: StaticArray<f64> = [
  1.0 / 24,
  -17.0 / 5760,
  367.0 / 967680,
  -27859.0 / 464486400,
];

export class EndlessRule {
  private readonly points: Points;
  private readonly weights: Points;
  /** What the differences make of the whole levels on both sides of the start. */
  private readonly stencil: Points;

  constructor(gaussNodes: i32, corrections: i32) {
    const stencil = new StaticArray<f64>(2 * corrections);
    for (let term = 0; term < corrections; term++) {
      const order = 2 * term + 1;
      let factor = -CORRECTIONS[term];
      for (let i = 0; i <= order; i++) {
        stencil[corrections - 1 - term + i] += factor;
        factor *= <f64>(i - order) / (i + 1);
      }
    }
    this.points = legendrePoints(gaussNodes);
    this.weights = gaussWeights(gaussNodes);
    this.stencil = stencil;
  }

  get count(): i32 {
    return this.stencil.length + this.points.length;
  }

  /**
   * Writes the ℓ of each node, and how many levels it stands for. The integral begins at `start`, so
   * the caller adds whatever lies between from − ½ and there.
   */
  place(from: f64, start: f64, levels: usize, counts: usize): void {
    const whole = this.stencil.length;
    for (let k = 0; k < whole; k++) {
      putScalar(levels, k, from + <f64>(k - whole / 2));
      putScalar(counts, k, this.stencil[k]);
    }
    for (let k = 0; k < this.points.length; k++) {
      const u = (1 - this.points[k]) / 2;
      putScalar(levels, whole + k, start / u);
      putScalar(counts, whole + k, (start * this.weights[k]) / (2 * u * u));
    }
  }
}
