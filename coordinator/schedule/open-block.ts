import { checkResult } from '../../shared/work/check.js';
import { decodeResult } from '../../shared/work/codec.js';
import type { Outcomes } from '../../shared/work/outcomes.js';
import type { Result, Task } from '../../shared/work/task.js';
import type { Block, Merge } from '../plan/block.js';
import type { UnfinishedBlock } from '../store/store.js';

/** A snapshot is worth writing once the results that it replaces outweigh it so many times. */
const SNAPSHOT_GAIN = 8;
const SMALLEST_SNAPSHOT_BYTES = 4096;
/** What holding a result costs beside its numbers, so that tiny ones are bounded too. */
const BYTES_TO_HOLD = 1024;

/** An argument list for one of the Store's methods. */
export type Entry =
  | { type: 'result'; block: number; index: number; result: Uint8Array }
  | { type: 'snapshot'; block: number; folded: number; snapshot: Uint8Array }
  | { type: 'outcomes'; block: number; outcomes: Outcomes };

/** Throws unless the bytes are a sound result of this task. */
export function readResult(task: Task, bytes: Uint8Array): Result {
  const result = decodeResult(bytes);
  checkResult(task, result);
  return result;
}

/** A block under way. It takes results in any order, and folds them in the order of their tasks. */
export class OpenBlock {
  readonly merge: Merge;
  /** The first task that has not been handed out. */
  next: number;
  /** The memory taken by results that wait for an earlier one. */
  heldBytes = 0;
  private readonly held = new Map<number, { result: Result; bytes: number }>();
  private foldedBytes = 0;
  private snapshotBytes: number | undefined;

  constructor(
    readonly number: number,
    block: Block,
    readonly kept?: UnfinishedBlock,
  ) {
    this.merge = block.merge(kept?.snapshot);
    this.next = this.merge.folded;
  }

  get isFinished(): boolean {
    return this.merge.folded === this.merge.tasks;
  }

  /** Holds a result, then folds all that no longer wait for another. */
  add(index: number, result: Result, bytes: number): void {
    this.held.set(index, { result, bytes });
    this.heldBytes += bytes + BYTES_TO_HOLD;
    for (let first; (first = this.held.get(this.merge.folded));) {
      this.held.delete(this.merge.folded);
      this.heldBytes -= first.bytes + BYTES_TO_HOLD;
      this.foldedBytes += first.bytes;
      this.merge.fold(first.result);
    }
  }

  /** The one entry that makes a result just added durable. Outcomes or a snapshot may hold it. */
  entryFor(index: number, result: Uint8Array): Entry {
    if (this.isFinished) return this.lastEntry();
    const { number: block, merge } = this;
    // Until one has been made, a snapshot is taken to be the size of a result.
    const guess = Math.max(this.snapshotBytes ?? result.length, SMALLEST_SNAPSHOT_BYTES);
    if (index >= merge.folded || this.foldedBytes < SNAPSHOT_GAIN * guess) {
      return { type: 'result', block, index, result };
    }
    const snapshot = merge.snapshot();
    this.snapshotBytes = snapshot.length;
    this.foldedBytes = 0;
    return { type: 'snapshot', block, folded: merge.folded, snapshot };
  }

  lastEntry(): Entry {
    return { type: 'outcomes', block: this.number, outcomes: this.merge.outcomes() };
  }
}
