/** A task on its way to a worker. */
export interface Ticket {
  readonly id: string;
  /** Counts from 1, and rises each time that the task is issued again. */
  readonly attempt: number;
  /** An encoded Task. */
  readonly task: Uint8Array;
}

/** What the coordinator made of a result. One that is `held` is part of a check. */
export type Verdict = 'stored' | 'held' | 'duplicate' | 'stray' | 'malformed';
