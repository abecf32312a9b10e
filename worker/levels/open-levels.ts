import { etaOf } from '../../shared/physics/reach.js';
import { Level, thresholdOf } from './level.js';

/** Im N_j/α as the sum over the open levels, which keeps its digits however small it is. For q > 0. */
export function imaginaryParts(mu: number, r: number, q: number): Float64Array {
  const level = new Level(mu);
  const [sums, term] = [new Float64Array(3), new Float64Array(3)];
  for (let l = 0; thresholdOf(mu, 0, l) < r; l++) {
    for (let n = 0; thresholdOf(mu, n, l) < r; n++) {
      level.seed(n, l, etaOf(mu, q));
      level.absorption(r, term);
      for (let j = 0; j < 3; j++) sums[j] += term[j] / Math.sqrt(r - level.plus);
    }
  }
  return sums;
}
