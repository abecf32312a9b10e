/** Runs a Landau sum on the kernel in worker/assembly/sum/. */
import { resultShape } from '../../shared/work/shape.js';
import {
  FORM_FACTORS,
  PARTS,
  countTerms,
  type Result,
  type SumTask,
} from '../../shared/work/task.js';
import { instantiate, type Memory } from '../webassembly.js';
import { markDivergences } from './divergences.js';

interface Kernel {
  readonly memory: Memory;
  begin(
    mu: number,
    lmax: number,
    hasBoundary: boolean,
    rCount: number,
    columnCount: number,
  ): number;
  reserve(bytes: number): number;
  addColumn(q: number, nTo: number, termsFrom: number, values: number, terms: number): void;
  run(nFrom: number): void;
}

const DOUBLE = Float64Array.BYTES_PER_ELEMENT;
const FLOAT = Float32Array.BYTES_PER_ELEMENT;

let loaded: Kernel | undefined;

export function computeSum(task: SumTask): Result {
  const kernel = (loaded ??= instantiate('sum') as Kernel);
  const { mu, lmax, withBoundary, r, columns, nFrom } = task;
  const shape = resultShape(task);
  const rAt = kernel.begin(mu, lmax, withBoundary, r.length, columns.length);
  const valuesAt = kernel.reserve(shape.values * DOUBLE);
  const termsAt = kernel.reserve(shape.terms * FLOAT);
  new Float64Array(kernel.memory.buffer, rAt, r.length).set(r);

  let terms = termsAt;
  columns.forEach((column, index) => {
    const values = valuesAt + index * r.length * PARTS * DOUBLE;
    kernel.addColumn(column.q, column.nTo, Math.max(column.termsFrom, nFrom), values, terms);
    terms += countTerms(task, column) * r.length * FORM_FACTORS * FLOAT;
  });
  kernel.run(nFrom);

  const values = new Float64Array(kernel.memory.buffer, valuesAt, shape.values).slice();
  markDivergences(task, values);
  return { values, terms: new Float32Array(kernel.memory.buffer, termsAt, shape.terms).slice() };
}
