/** A worker's life: join a run, pull one ticket for each free thread, answer, and join the next. */
import { setMaxListeners } from 'node:events';

import type { BrokerAccess } from '../../shared/wire/broker.js';
import { nameOf, type Version, type Welcome } from '../../shared/wire/protocol.js';
import { messageOf } from '../../shared/text/errors.js';
import { pause } from '../../shared/wire/pause.js';
import type { Ticket } from '../../shared/work/ticket.js';
import type { WorkerObserver } from '../events.js';
import type { Pool } from '../pool.js';
import { Session, type CoordinatorAccess } from './session.js';
import { TicketSource } from './tickets.js';

const REJOIN_MS = 250;
/** A task that a stopping worker cannot finish in this time is handed back. */
const GRACE_MS = 5000;
/** A thread that fails at once must not win every ticket from the threads that work. */
const REST_AFTER_FAILURE_MS = 1000;

export interface WorkerSettings {
  readonly version: Version;
  readonly name: string;
  readonly broker: BrokerAccess;
  readonly queue: string;
  readonly coordinator: CoordinatorAccess;
  /** Stop after so long with no task. */
  readonly idleSeconds?: number;
  /** Stop when a run is finished. */
  readonly oneRun?: boolean;
}

export class WorkerLoop {
  private readonly stopping = new AbortController();
  private session: Session | undefined;
  private busy = 0;
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly settings: WorkerSettings,
    private readonly pool: Pool,
    private readonly observe: WorkerObserver,
  ) {}

  /** Serves runs until it is stopped. Rejects if the coordinator or the broker refuses it. */
  async run(): Promise<void> {
    const { signal } = this.stopping;
    this.changeLoad(0);
    try {
      while (!signal.aborted) {
        await this.serveRun();
        await pause(REJOIN_MS, signal);
      }
    } finally {
      this.stopping.abort();
      clearTimeout(this.idleTimer);
      await this.pool.close();
    }
  }

  /** Takes no more tasks, and finishes or hands back those in hand. */
  stop(reason: string): void {
    if (this.stopping.signal.aborted) return;
    this.observe({ type: 'stopping', reason });
    this.stopping.abort();
    setTimeout(() => this.session?.cancel(), this.session?.isWelcomed ? GRACE_MS : 0).unref();
  }

  private async serveRun(): Promise<void> {
    const { settings, pool, observe } = this;
    const { version, name, queue } = settings;
    const hello = { ...version, name, queue, threads: pool.threads };
    const session = (this.session = new Session(settings.coordinator, hello, observe));
    const welcome = await session.welcome;
    if (welcome) {
      observe({ type: 'coordinator', connected: true });
      await this.pullUntilEnd(session, welcome);
    }
    const { reason, finished, refusal } = await session.ended;
    if (refusal) throw refusal;
    if (!this.stopping.signal.aborted) observe({ type: 'coordinator', connected: false, reason });
    if (finished && settings.oneRun) this.stop(reason);
  }

  private async pullUntilEnd(session: Session, welcome: Welcome): Promise<void> {
    const pulling = new AbortController();
    const { signal } = pulling;
    setMaxListeners(0, signal);
    const stopPulling = (): void => {
      pulling.abort();
    };
    if (this.stopping.signal.aborted) stopPulling();
    this.stopping.signal.addEventListener('abort', stopPulling, { signal });
    const source = new TicketSource(this.settings.broker, welcome, signal, this.observe);
    const threads = Array.from({ length: this.pool.threads }, async () => {
      for (let ticket; (ticket = await source.next());) {
        if (!(await this.compute(ticket, session))) await pause(REST_AFTER_FAILURE_MS, signal);
      }
    });
    try {
      await Promise.race([Promise.all(threads), session.ended]);
    } finally {
      stopPulling();
      session.leave();
    }
  }

  /** Whether it went well. */
  private async compute(ticket: Ticket, session: Session): Promise<boolean> {
    const task = nameOf(ticket);
    session.send({ started: task });
    this.observe({ type: 'started', task: ticket.id, attempt: ticket.attempt });
    this.changeLoad(1);
    try {
      const { result, seconds } = await this.pool.run(ticket.task);
      session.send({ computed: { task, result, seconds } });
      this.observe({ type: 'computed', task: ticket.id, seconds });
      return true;
    } catch (error) {
      // A task cut short as the pool closes has been handed back, and has not failed.
      if (!session.isOpen) return false;
      session.send({ failed: { task, cause: messageOf(error) } });
      this.observe({ type: 'failed', task: ticket.id, cause: messageOf(error) });
      return false;
    } finally {
      this.changeLoad(-1);
    }
  }

  private changeLoad(change: number): void {
    const { idleSeconds } = this.settings;
    this.busy += change;
    this.observe({ type: 'load', threads: this.pool.threads, busy: this.busy });
    clearTimeout(this.idleTimer);
    if (this.busy > 0 || idleSeconds === undefined || this.stopping.signal.aborted) return;
    this.idleTimer = setTimeout(() => {
      this.stop(`no task for ${idleSeconds} s`);
    }, 1000 * idleSeconds);
  }
}
