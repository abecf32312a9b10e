/** Several tasks that travel as one. Its result is their results, end to end. */
import { resultShape } from './shape.js';
import type { Result, Task } from './task.js';

export function joinTasks(tasks: readonly Task[]): Task {
  return tasks.length === 1 ? tasks[0] : { kind: 'batch', tasks };
}

/** Views of the share that each task has in a result. */
export function splitResult(tasks: readonly Task[], { values, terms }: Result): Result[] {
  let [valuesAt, termsAt] = [0, 0];
  return tasks.map(resultShape).map((shape) => ({
    values: values.subarray(valuesAt, (valuesAt += shape.values)),
    terms: terms.subarray(termsAt, (termsAt += shape.terms)),
  }));
}

export function computeBatch(tasks: readonly Task[], compute: (task: Task) => Result): Result {
  const shape = resultShape({ kind: 'batch', tasks });
  const result = { values: new Float64Array(shape.values), terms: new Float32Array(shape.terms) };
  splitResult(tasks, result).forEach((share, index) => {
    const { values, terms } = compute(tasks[index]);
    share.values.set(values);
    share.terms.set(terms);
  });
  return result;
}
