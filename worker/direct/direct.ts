/** The routes that need no Landau sum. */
import { zeroField, zeroFieldError } from '../../shared/physics/zero-field.js';
import {
  PARTS_AND_ERRORS,
  resultShape,
  type DirectTask,
  type Line,
  type Result,
} from '../../shared/work/task.js';
import { integrateLine } from './integral.js';

export function computeDirect(task: DirectTask): Result {
  const values = new Float64Array(resultShape(task).values);
  let start = 0;
  for (const line of task.lines) {
    const end = start + line.r.length * PARTS_AND_ERRORS;
    computeLine(line, values.subarray(start, end));
    start = end;
  }
  return { values, terms: new Float32Array(0), thresholds: [] };
}

function computeLine(line: Line, values: Float64Array): void {
  if (line.route === 'integral') {
    integrateLine(line, values);
    return;
  }
  if (line.route === 'digamma') throw new Error('The digamma route is not built yet.');
  line.r.forEach((r, index) => {
    values.set(withoutField(r, line.q), index * PARTS_AND_ERRORS);
  });
}

function withoutField(r: number, q: number): number[] {
  const y = r - q;
  // What r − q lost to rounding (Knuth's two-sum), which matters at the cusp.
  const qRounded = r - y;
  const lost = r - (y + qRounded) + (qRounded - q);
  const { re, im } = zeroField(y, 1 - y - lost);
  const error = zeroFieldError(y, Math.abs(re) + Math.abs(im));
  return [re, im, re, im, re, im, error, error, error];
}
