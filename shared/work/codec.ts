import { aligned, bytesOf, codecOf } from './protobuf.js';
import type { Result, Task } from './task.js';

/** A kind of task has the field of its name. Once decoded, `work` names the one that is set. */
type TaskMessage = { work?: Task['kind'] } & Partial<Record<Task['kind'], object>>;

interface ResultMessage {
  values: Uint8Array;
}

const tasks = codecOf<TaskMessage>('work.proto', 'Task');
const results = codecOf<ResultMessage>('work.proto', 'Result');

export function encodeTask(task: Task): Uint8Array {
  return tasks.encode(messageOf(task));
}

function messageOf(task: Task): TaskMessage {
  return { [task.kind]: task.kind === 'batch' ? { tasks: task.tasks.map(messageOf) } : task };
}

export function decodeTask(bytes: Uint8Array): Task {
  return taskOf(tasks.decode(bytes));
}

function taskOf(message: TaskMessage): Task {
  const { work: kind } = message;
  if (!kind) throw new Error('the task holds no work');
  if (kind !== 'batch') return Object.assign(message[kind] as object, { kind }) as Task;
  return { kind, tasks: (message.batch as { tasks: TaskMessage[] }).tasks.map(taskOf) };
}

export function encodeResult({ values }: Result): Uint8Array {
  return results.encode({ values: bytesOf(values) });
}

export function decodeResult(bytes: Uint8Array): Result {
  return { values: new Float64Array(aligned(results.decode(bytes).values)) };
}
