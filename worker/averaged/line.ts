/** The route `averaged`. */
import { packDetailedPoint } from '../../shared/work/polarization.js';
import type { Line } from '../../shared/work/task.js';
import { smoothPart } from './smooth.js';

export function averageLine({ mu, q, r: line }: Line, values: Float64Array): void {
  for (const [index, r] of line.entries()) packDetailedPoint(smoothPart(mu, r, q), values, index);
}
