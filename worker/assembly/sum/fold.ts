// Moves weights from many points onto a few nodes: Σ_i w_i·f(x_i) = Σ_k (Σ_i w_i·λ_k(x_i))·f(x_k)
// for every polynomial f that the nodes determine. Points and nodes are both symmetric about zero,
// so sums and differences of mirrored points fold apart, at half the cost.

import { table } from './arena';
import { add, addProduct, put, splat, square, sub } from './lanes';
import { VECTOR } from './layout';
import { Points, lagrange } from './nodes';

/** One pass makes four mirrored pairs of nodes, whose eight sums stay in registers. */
const PASS = 4;

export class Fold {
  private readonly points: i32;
  private readonly nodes: i32;
  /** By pass, then by mirrored pair of points: the even and the odd factor of each of four nodes. */
  private readonly factors: usize;

  constructor(points: Points, nodes: Points) {
    const factors = table((points.length / 2) * nodes.length * VECTOR);
    let index = 0;
    for (let first = 0; first < nodes.length / 2; first += PASS) {
      for (let i = 0; i < points.length / 2; i++) {
        for (let k = first; k < first + PASS; k++) {
          const near = lagrange(nodes, k, points[i]);
          const far = lagrange(nodes, k, -points[i]);
          put(factors, index++, splat((near + far) / 2));
          put(factors, index++, splat((near - far) / 2));
        }
      }
    }
    this.points = points.length;
    this.nodes = nodes.length;
    this.factors = factors;
  }

  /** Folds one vector for each point, `stride` bytes apart, into one for each node, side by side. */
  apply(source: usize, stride: usize, target: usize): void {
    inline.always(this.run(source, stride, target, false));
  }

  applyToSquares(source: usize, stride: usize, target: usize): void {
    inline.always(this.run(source, stride, target, true));
  }

  private run(source: usize, stride: usize, target: usize, squared: bool): void {
    let factors = this.factors;
    for (let k = 0; k < this.nodes / 2; k += PASS) {
      let even0 = splat(0);
      let even1 = even0;
      let even2 = even0;
      let even3 = even0;
      let odd0 = even0;
      let odd1 = even0;
      let odd2 = even0;
      let odd3 = even0;
      let low = source;
      let high = source + <usize>(this.points - 1) * stride;
      do {
        const left = squared ? square(v128.load(low)) : v128.load(low);
        const right = squared ? square(v128.load(high)) : v128.load(high);
        const even = add(left, right);
        const odd = sub(left, right);
        even0 = addProduct(even0, even, v128.load(factors, 0 * VECTOR));
        odd0 = addProduct(odd0, odd, v128.load(factors, 1 * VECTOR));
        even1 = addProduct(even1, even, v128.load(factors, 2 * VECTOR));
        odd1 = addProduct(odd1, odd, v128.load(factors, 3 * VECTOR));
        even2 = addProduct(even2, even, v128.load(factors, 4 * VECTOR));
        odd2 = addProduct(odd2, odd, v128.load(factors, 5 * VECTOR));
        even3 = addProduct(even3, even, v128.load(factors, 6 * VECTOR));
        odd3 = addProduct(odd3, odd, v128.load(factors, 7 * VECTOR));
        factors += 2 * PASS * VECTOR;
        low += stride;
        high -= stride;
      } while (low < high);
      const mirror = this.nodes - 1 - k;
      put(target, k, add(even0, odd0));
      put(target, k + 1, add(even1, odd1));
      put(target, k + 2, add(even2, odd2));
      put(target, k + 3, add(even3, odd3));
      put(target, mirror, sub(even0, odd0));
      put(target, mirror - 1, sub(even1, odd1));
      put(target, mirror - 2, sub(even2, odd2));
      put(target, mirror - 3, sub(even3, odd3));
    }
  }
}
