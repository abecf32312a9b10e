import { countTasks } from '../../../coordinator/merge/block.js';
import type { Plan } from '../../../coordinator/plan/block.js';
import type { Task } from '../../../shared/work/task.js';

/** Steps of this size fill an interval evenly, however soon they stop. */
const GOLDEN_STEP = (Math.sqrt(5) - 1) / 2;

export interface Draw {
  /** The same for each draw of one task. */
  readonly id: string;
  readonly task: Task;
  /** The planner's estimate for the task. */
  readonly seconds: number;
}

/** Draws without end from all over a plan, each task as often as its share of the planned time. */
export function* drawTasks(plan: Plan): Generator<Draw, never> {
  const { blocks } = plan;
  for (let place = 0.5; ; place = (place + GOLDEN_STEP) % 1) {
    const block = locate(
      place * plan.effort.seconds,
      blocks.length,
      (i) => blocks[i].effort.seconds,
    );
    const merge = blocks[block.index].merge();
    const { index } = locate(block.rest, countTasks(merge), (i) => merge.effort(i).seconds);
    const { seconds } = merge.effort(index);
    yield { id: `${block.index}.${index}`, task: merge.task(index), seconds };
  }
}

/** The one of `count` lengths, laid end to end, in which a position lies, and how far into it. */
function locate(
  position: number,
  count: number,
  lengthOf: (index: number) => number,
): { index: number; rest: number } {
  let [index, rest] = [0, position];
  while (index < count - 1 && rest >= lengthOf(index)) rest -= lengthOf(index++);
  return { index, rest };
}
