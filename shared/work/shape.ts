/** The size of a task's result, which both sides know before it is computed. */
import { LINE_RULES } from './lines.js';
import {
  FORM_FACTORS,
  PARTS,
  byKind,
  countTerms,
  type Line,
  type SumTask,
  type Task,
} from './task.js';

/** The lengths of the arrays in a result. */
export interface Shape {
  readonly values: number;
  readonly terms: number;
}

export const resultShape: (task: Task) => Shape = byKind({
  sum: sumShape,
  batch: ({ tasks }) => addShapes(tasks.map(resultShape)),
  direct: ({ lines }) => ({
    values: lines.reduce((count, line) => count + countValues(line), 0),
    terms: 0,
  }),
});

export function resultBytes(task: Task): number {
  const { values, terms } = resultShape(task);
  return values * Float64Array.BYTES_PER_ELEMENT + terms * Float32Array.BYTES_PER_ELEMENT;
}

export function countValues({ route, r }: Line): number {
  return r.length * LINE_RULES[route].width;
}

function sumShape(task: SumTask): Shape {
  const terms = task.columns.reduce((count, column) => count + countTerms(task, column), 0);
  return {
    values: task.r.length * task.columns.length * PARTS,
    terms: task.r.length * terms * FORM_FACTORS,
  };
}

function addShapes(shapes: readonly Shape[]): Shape {
  return {
    values: shapes.reduce((count, { values }) => count + values, 0),
    terms: shapes.reduce((count, { terms }) => count + terms, 0),
  };
}
