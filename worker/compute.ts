import { checkTask } from '../shared/work/check.js';
import type { Result, Task } from '../shared/work/task.js';
import { computeDirect } from './direct/direct.js';
import { computeSum } from './sum/sum.js';

/** Throws if the task is past the product's limits. */
export function compute(task: Task): Result {
  checkTask(task);
  return task.kind === 'sum' ? computeSum(task) : computeDirect(task);
}
