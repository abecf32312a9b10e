import type { Plan } from '../../../coordinator/plan/block.js';
import { decodeResult, encodeTask } from '../../../shared/work/codec.js';
import type { Task } from '../../../shared/work/task.js';
import { perform } from '../../../worker/perform.js';
import { drawTasks } from './sample.js';

const BUDGET_SECONDS = 5;
const MOST_DRAWS = 64;

export interface Calibration {
  /** CPU seconds on this machine for each second that the planner allows. */
  readonly factor: number;
  readonly tasks: number;
}

/**
 * Times a sample of the plan's own tasks. They are drawn in proportion to their planned time, so
 * the plain mean of measured over planned time is the ratio for the whole plan.
 */
export function calibrate(plan: Plan): Calibration {
  const ratios = new Map<string, number>();
  const began = cpuSeconds();
  let [draws, sum] = [0, 0];
  for (const { id, task, seconds } of drawTasks(plan)) {
    // The first task also pays for the compilation of the kernel.
    if (draws === 0) time(task);
    const ratio = ratios.get(id) ?? time(task) / seconds;
    ratios.set(id, ratio);
    sum += ratio;
    if (++draws === MOST_DRAWS || cpuSeconds() - began > BUDGET_SECONDS) break;
  }
  return { factor: sum / draws, tasks: ratios.size };
}

function time(task: Task): number {
  const began = cpuSeconds();
  decodeResult(perform(encodeTask(task)).result);
  return cpuSeconds() - began;
}

/** CPU time, unlike the clock, does not depend on what else the machine is doing. */
export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}
