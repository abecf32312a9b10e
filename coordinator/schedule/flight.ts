import type { Effort } from '../plan/block.js';
import type { Task } from '../../shared/work/task.js';
import type { OpenBlock } from './open-block.js';

/** A worker is a straggler once it has had a task for this long, and this many times its plan. */
const LEAST_PATIENCE_SECONDS = 15;
const PATIENCE_PER_PLANNED_SECOND = 20;

const FAILURES_TO_STOP = 3;
/** The limit while there are workers that have not tried, for the fault may be one host's. */
const MOST_FAILURES = 12;

/** A task from its first issue until a result is accepted. Times are in seconds. */
export class Flight {
  readonly id: string;
  readonly task: Task;
  readonly effort: Effort;
  attempt = 0;
  failures = 0;
  /** Whether a ticket is out that no worker has taken. */
  isQueued = false;
  readonly holders = new Set<string>();
  private readonly failedOn = new Set<string>();
  private patience: number;
  private startedAt = 0;

  constructor(
    readonly block: OpenBlock,
    readonly index: number,
  ) {
    this.id = `${block.number}.${index}`;
    this.task = block.merge.task(index);
    this.effort = block.merge.effort(index);
    this.patience = LEAST_PATIENCE_SECONDS + PATIENCE_PER_PLANNED_SECOND * this.effort.seconds;
  }

  get isAbandoned(): boolean {
    return !this.isQueued && this.holders.size === 0;
  }

  start(worker: string, now: number): void {
    this.isQueued = false;
    this.holders.add(worker);
    this.startedAt = now;
  }

  /** Ends a worker's hold, or else the ticket that was waiting for one. */
  release(worker?: string): void {
    if (worker === undefined || !this.holders.delete(worker)) this.isQueued = false;
  }

  fail(worker: string): void {
    this.failures++;
    this.failedOn.add(worker);
  }

  isHopeless(workers: number): boolean {
    const hasTriedEnough = this.failedOn.size >= Math.min(workers, FAILURES_TO_STOP);
    return this.failures >= (hasTriedEnough ? FAILURES_TO_STOP : MOST_FAILURES);
  }

  isOverdue(now: number): boolean {
    return !this.isQueued && now - this.startedAt > this.patience;
  }

  /** On hosts that are all slow, a task must not be issued again for ever. */
  waitLonger(): void {
    this.patience *= 2;
  }
}
