/** The routes that need no Landau sum. */
import { lostInSum } from '../../shared/numerics/compensated-sum.js';
import { zeroField, zeroFieldError } from '../../shared/physics/zero-field.js';
import {
  PARTS_AND_ERRORS,
  resultShape,
  type DirectTask,
  type Line,
  type Result,
} from '../../shared/work/task.js';
import { digammaForm } from './digamma/digamma.js';
import { integrateLine } from './integral.js';

export function computeDirect(task: DirectTask): Result {
  const values = new Float64Array(resultShape(task).values);
  let start = 0;
  for (const line of task.lines) {
    const end = start + line.r.length * PARTS_AND_ERRORS;
    computeLine(line, values.subarray(start, end));
    start = end;
  }
  return { values, terms: new Float32Array(0) };
}

function computeLine(line: Line, values: Float64Array): void {
  if (line.route === 'integral') {
    integrateLine(line, values);
    return;
  }
  line.r.forEach((r, index) => {
    const point = line.route === 'digamma' ? digammaForm(line.mu, r) : withoutField(r, line.q);
    values.set(point, index * PARTS_AND_ERRORS);
  });
}

function withoutField(r: number, q: number): number[] {
  const y = r - q;
  // At the cusp y = 1 the last bits of r − q matter.
  const { re, im } = zeroField(y, 1 - y - lostInSum(r, -q));
  const error = zeroFieldError(y, Math.abs(re) + Math.abs(im));
  return [re, im, re, im, re, im, error, error, error];
}
