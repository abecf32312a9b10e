import type { Ticket, Verdict } from '../../shared/work/ticket.js';
import type { Observer, ProgressReport } from './events.js';

export interface Delivery {
  readonly task: string;
  readonly worker: string;
  /** An encoded Result. */
  readonly result: Uint8Array;
  /** How long the worker computed. */
  readonly seconds: number;
}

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
  /** The latest report, if there has been one. */
  report(): ProgressReport | undefined;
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
