/** The size of a task's result, which both sides know before it is computed. */
import { countCarried } from './carried.js';
import { LINE_RULES } from './lines.js';
import { DETAILED_POINT } from './polarization.js';
import { CLOSED_POINT, byKind, type Line, type Task } from './task.js';

/** The lengths of the arrays in a result. */
export interface Shape {
  readonly values: number;
  readonly terms: number;
}

export const resultShape: (task: Task) => Shape = byKind({
  sum: (task) => ({ values: task.columns.length * countCarried(task, task.nFrom), terms: 0 }),
  closing: ({ columns, r }) => ({ values: columns.length * r.length * CLOSED_POINT, terms: 0 }),
  band: () => ({ values: DETAILED_POINT, terms: 0 }),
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

function addShapes(shapes: readonly Shape[]): Shape {
  return {
    values: shapes.reduce((count, { values }) => count + values, 0),
    terms: shapes.reduce((count, { terms }) => count + terms, 0),
  };
}
