import { aligned, bytesOf, codecOf } from './protobuf.js';
import type { DirectTask, Result, SumTask, Task } from './task.js';

interface TaskMessage {
  sum?: Omit<SumTask, 'kind'> | null;
  direct?: Omit<DirectTask, 'kind'> | null;
}

interface ResultMessage {
  values: Uint8Array;
  terms: Uint8Array;
}

const tasks = codecOf<TaskMessage>('work.proto', 'Task');
const results = codecOf<ResultMessage>('work.proto', 'Result');

export function encodeTask(task: Task): Uint8Array {
  return tasks.encode(task.kind === 'sum' ? { sum: task } : { direct: task });
}

export function decodeTask(bytes: Uint8Array): Task {
  const { sum, direct } = tasks.decode(bytes);
  if (direct) return { kind: 'direct', lines: direct.lines };
  if (!sum) throw new Error('the task holds no work');
  const { mu, lmax, withBoundary, r, columns, nFrom } = sum;
  return { kind: 'sum', mu, lmax, withBoundary, r, columns, nFrom };
}

export function encodeResult({ values, terms }: Result): Uint8Array {
  return results.encode({ values: bytesOf(values), terms: bytesOf(terms) });
}

export function decodeResult(bytes: Uint8Array): Result {
  const { values, terms } = results.decode(bytes);
  return {
    values: new Float64Array(aligned(values)),
    terms: new Float32Array(aligned(terms)),
  };
}
