import { cos } from './elementary.js';

export interface Node {
  readonly position: number;
  readonly weight: number;
}

/** The Gauss–Legendre rule on [0, 1], in rising order. */
export function gaussRule(order: number): Node[] {
  return Array.from({ length: order }, (_, k) => {
    let x = cos((Math.PI * (k + 0.75)) / (order + 0.5));
    for (let step = 0; step < 5; step++) {
      const { value, slope } = legendre(order, x);
      x -= value / slope;
    }
    const { slope } = legendre(order, x);
    return { position: (1 - x) / 2, weight: 1 / ((1 - x) * (1 + x) * slope * slope) };
  });
}

/** P_order(x) and its derivative. */
function legendre(order: number, x: number): { value: number; slope: number } {
  let previous = 1;
  let value = x;
  for (let k = 2; k <= order; k++) {
    [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
  }
  return { value, slope: (order * (previous - x * value)) / ((1 - x) * (1 + x)) };
}
