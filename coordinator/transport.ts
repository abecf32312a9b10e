import type { Observer } from './events.js';

/** A task on its way to a worker. */
export interface Ticket {
  readonly id: string;
  /** Counts from 1, and rises each time that the task is issued again. */
  readonly attempt: number;
  /** An encoded Task. */
  readonly task: Uint8Array;
}

export interface Delivery {
  readonly task: string;
  readonly worker: string;
  /** An encoded Result. */
  readonly result: Uint8Array;
  /** How long the worker computed. */
  readonly seconds: number;
}

export type Verdict = 'stored' | 'duplicate' | 'stray' | 'malformed';

/** What becomes of the workers and of the tickets, other than a result. */
export type News =
  | { type: 'capacity'; workers: number; threads: number }
  | { type: 'started'; task: string; worker: string }
  | { type: 'failed'; task: string; worker: string; cause: string }
  /** Through no fault of the task. Without a worker, the ticket was lost on its way to one. */
  | { type: 'lost'; task: string; worker?: string; reason: string };

/** The coordinator as a transport sees it. */
export interface Inbox {
  /** Resolves to `stored` only once the result is durable, and never if the run stops first. */
  deliver(delivery: Delivery): Promise<Verdict>;
  tell(news: News): void;
  readonly observe: Observer;
  /** Stops the run: the transport cannot go on. */
  abort(error: unknown): void;
}

/**
 * Carries tickets to workers and results back. It may repeat and reorder them, but it must answer
 * each ticket in the end, with a result, `failed` or `lost`.
 */
export interface Transport {
  open(inbox: Inbox): void;
  send(ticket: Ticket): void;
  /** Abandons the tasks in flight. It may be called without `open`, and more than once. */
  close(): Promise<void>;
}
