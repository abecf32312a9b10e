import { computeBatch } from '../shared/work/batch.js';
import { checkTask } from '../shared/work/check.js';
import { byKind, type Result, type Task } from '../shared/work/task.js';
import { computeBand } from './band/band.js';
import { computeDirect } from './direct/direct.js';
import { computeClosing } from './sum/closing.js';
import { computeSum } from './sum/sum.js';

const runKernel: (task: Task) => Result = byKind({
  batch: ({ tasks }) => computeBatch(tasks, runKernel),
  sum: computeSum,
  closing: computeClosing,
  band: computeBand,
  direct: computeDirect,
});

/** Throws if the task is past the product's limits. */
export function compute(task: Task): Result {
  checkTask(task);
  return runKernel(task);
}
