/** What a run tells those who watch it: the progress bar, the log and the metrics. */
import type { Outcomes } from '../../shared/work/outcomes.js';

export interface Progress {
  /** From 0 to 1, by work. */
  readonly progress: number;
  readonly pointsDone: number;
  readonly pointsTotal: number;
  readonly levelsDone: number;
  readonly levelsTotal: number;
  /** Null until some work has been timed. */
  readonly secondsLeft: number | null;
}

/** `task` is an id such as `12.3`: the block, then the index in it. */
export type RunEvent =
  /**
   * Sent first, after each result, once a second, and last. `queued` tasks are issued and wait for
   * a thread. `inFlight` tasks are being computed or stored.
   */
  | { type: 'progress'; progress: Progress; queued: number; inFlight: number }
  /** A ticket of an audit or of a trial is for one worker. */
  | { type: 'issued'; task: string; attempt: number; worker?: string; alone?: boolean }
  | { type: 'started'; task: string; worker: string }
  /** `seconds` is what the worker took, and `planned` what the plan expected. */
  | {
      type: 'stored';
      task: string;
      worker: string;
      seconds: number;
      storeSeconds: number;
      planned: number;
    }
  | { type: 'retried'; task: string; reason: string }
  | { type: 'failed'; task: string; worker: string; cause: string }
  | { type: 'dropped'; task: string; worker: string; reason: 'duplicate' | 'stray' | 'malformed' }
  | { type: 'finished'; outcomes: Outcomes }
  | { type: 'workers'; workers: readonly WorkerLoad[] }
  /** The rest come only from a cluster. */
  | { type: 'listening'; address: string }
  | { type: 'joined'; worker: string; threads: number; release: string }
  | { type: 'left'; worker: string; reason: string }
  | { type: 'refused'; peer: string; reason: string }
  | { type: 'broker'; connected: boolean; reason?: string }
  /** Workers have died with this task in hand, so from now on it is tried alone. */
  | { type: 'suspected'; task: string }
  /** A worker died while it computed nothing else, and too promptly for chance. */
  | { type: 'killed'; task: string; worker: string; inARow: number }
  /** Two computations of a task have agreed. Any others were wrong. */
  | { type: 'audited'; task: string; agreed: readonly string[]; wrong: readonly string[] }
  /** Sent once, when the coordinator first stands in for a second or third worker. */
  | { type: 'refereeing'; reason: string }
  /**
   * The worker is refused, and the store holds nothing of it any more. `recomputed` is the share of
   * the run that went with it. A resumed run begins by naming those found before.
   */
  | { type: 'faulty'; worker: string; recomputed: number };

export type ProgressReport = Extract<RunEvent, { type: 'progress' }>;

export interface WorkerLoad {
  readonly name: string;
  readonly threads: number;
  readonly busy: number;
}

export type Observer = (event: RunEvent) => void;
