/** The size of a task's result, which both sides know before it is computed. */
import { countCarried } from './carried.js';
import { LINE_RULES } from './lines.js';
import { DETAILED_POINT } from './polarization.js';
import { CLOSED_POINT, byKind, type Line, type Task } from './task.js';

/** How many doubles it has. */
export const resultLength: (task: Task) => number = byKind({
  sum: (task) => task.columns.length * countCarried(task, task.nFrom),
  closing: ({ columns, r }) => columns.length * r.length * CLOSED_POINT,
  band: () => DETAILED_POINT,
  batch: ({ tasks }) => tasks.reduce((count, task) => count + resultLength(task), 0),
  direct: ({ lines }) => lines.reduce((count, line) => count + countValues(line), 0),
});

export function resultBytes(task: Task): number {
  return resultLength(task) * Float64Array.BYTES_PER_ELEMENT;
}

export function countValues({ route, r }: Line): number {
  return r.length * LINE_RULES[route].width;
}
