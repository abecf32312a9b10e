/** Several tasks that travel as one. Its result is their results, end to end. */
import { resultLength } from './shape.js';
import type { Result, Task } from './task.js';

export function joinTasks(tasks: readonly Task[]): Task {
  return tasks.length === 1 ? tasks[0] : { kind: 'batch', tasks };
}

/** Views of the share that each task has in a result. */
export function splitResult(tasks: readonly Task[], { values }: Result): Result[] {
  let next = 0;
  return tasks.map((task) => ({ values: values.subarray(next, (next += resultLength(task))) }));
}

export function computeBatch(tasks: readonly Task[], compute: (task: Task) => Result): Result {
  const result = { values: new Float64Array(resultLength({ kind: 'batch', tasks })) };
  splitResult(tasks, result).forEach((share, index) => {
    share.values.set(compute(tasks[index]).values);
  });
  return result;
}
