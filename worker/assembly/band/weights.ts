// What multiplies a level's singularity in χ0, χ1 and χ2. At the pole of the Feynman parameter,
// v = nμ/2r, and 1 − v² stands for its mean over both poles, (1 + (2ℓ + n)μ)/r − 2v².

import { add, addProduct, mul, splat, square, sub } from '../lanes';
import { table } from '../sum/arena';
import { fillLaguerre, lower, roots, upper } from './laguerre';
import { DOUBLE, ROW_BYTES, VECTOR } from './layout';
import { Row } from './row';

/** For χ0, χ1, χ2 and −N2, ROW_BYTES apart, the weight of each level of the row. */
export const weights = table(4 * ROW_BYTES);

/** Makes them for the levels from n = `from` to the last tap, and one more if their count is odd. */
export function fillWeights(row: Row, from: f64, to: f64): void {
  row.from = from;
  row.count = (<i32>(to - from) + 1) & ~1;
  fillLaguerre(row);

  const toV = splat(row.mu / (2 * row.r));
  const overEta = splat(1 / row.eta);
  const atRest = splat((1 + 2 * row.l * row.mu) / row.r);
  const coupling = splat((8 * sqrt(row.l)) / row.eta);
  const end = <usize>row.count * DOUBLE;
  let n = f64x2(from, from + 1);
  let i: usize = 0;
  do {
    const down = v128.load(upper + i);
    const up = v128.load(lower + i, DOUBLE);
    const a0 = add(square(down), square(up));
    const a1 = add(square(v128.load(upper + i, DOUBLE)), square(v128.load(lower + i)));
    const a2 = mul(mul(coupling, v128.load(roots + i)), mul(down, up));
    const v = mul(n, toV);
    const n0 = sub(a0, mul(mul(mul(n, overEta), v), a1));
    const n1 = mul(a1, addProduct(atRest, add(v, v), sub(splat(1), v)));
    v128.store(weights + i, n0);
    v128.store(weights + i, sub(n1, n0), ROW_BYTES);
    v128.store(weights + i, sub(a2, n0), 2 * ROW_BYTES);
    v128.store(weights + i, a2, 3 * ROW_BYTES);
    n = add(n, splat(2));
    i += VECTOR;
  } while (i < end);
}
