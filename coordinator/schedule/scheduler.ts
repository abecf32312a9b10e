/**
 * Decides what to compute, what to store and what to issue again. It does no I/O: events go in and
 * commands come out, so any order of events can be tested.
 *
 * A result is folded before it is durable. That is safe because saves become durable in order, and
 * it lets a snapshot or a block's outcomes be written in place of the result that completes them.
 * A task keeps its place in the window until that save is done, so a slow disk slows the workers
 * down and does not fill the memory.
 */
import { LandauError, messageOf } from '../../shared/text/errors.js';
import { encodeTask } from '../../shared/work/codec.js';
import type { Result } from '../../shared/work/task.js';
import type { Ticket, Verdict } from '../../shared/work/ticket.js';
import { Backlog } from './backlog.js';
import type { RunEvent } from './events.js';
import { Flight } from './flight.js';
import { readResult } from './open-block.js';
import type { Effort, Plan } from '../plan/block.js';
import { ProgressMeter } from './progress.js';
import type { Entry, Recovered } from '../store/store.js';
import type { Delivery, News } from './transport.js';

export interface Save {
  readonly entry: Entry;
  readonly askedAt: number;
  /** The result that waits for this save. */
  readonly cause?: { readonly delivery: Delivery; readonly effort: Effort };
}

export type SchedulerEvent =
  | News
  | { type: 'result'; delivery: Delivery }
  | { type: 'saved'; save: Save }
  /** At the start, and then about once a second. */
  | { type: 'tick' };

export type Command =
  | { type: 'send'; ticket: Ticket }
  | { type: 'save'; save: Save }
  | { type: 'answer'; delivery: Delivery; verdict: Verdict }
  | { type: 'report'; event: RunEvent }
  | { type: 'stop'; error: LandauError }
  | { type: 'finish' };

/** One task at work and one waiting for each thread, and some for results on their way to disk. */
export function windowFor(threads: number): number {
  return 2 * threads + 2;
}

export class Scheduler {
  private readonly backlog: Backlog;
  private readonly meter: ProgressMeter;
  private readonly flights = new Map<string, Flight>();
  private commands: Command[] = [];
  private capacity = { workers: 0, threads: 0 };
  private queued = 0;
  private saving = 0;
  private hasBegun = false;
  private isOver = false;

  /** `now` is a steady clock in seconds. */
  constructor(
    plan: Plan,
    recovered: Recovered,
    private readonly now: () => number,
  ) {
    this.meter = new ProgressMeter(plan, recovered);
    this.backlog = new Backlog(plan, recovered, (effort) => {
      this.meter.takeBack(effort);
    });
  }

  handle(event: SchedulerEvent): Command[] {
    if (this.isOver) return [];
    this.commands = [];
    if (!this.hasBegun) this.reportProgress();
    this.hasBegun = true;
    this.apply(event);
    this.fillWindow();
    if (event.type === 'saved' || event.type === 'tick') this.reportProgress();
    if (this.backlog.isEmpty && this.saving === 0) this.end({ type: 'finish' });
    return this.commands;
  }

  private apply(event: SchedulerEvent): void {
    if (event.type === 'capacity') this.capacity = event;
    else if (event.type === 'tick') this.replaceStragglers();
    else if (event.type === 'result') this.receive(event.delivery);
    else if (event.type === 'saved') this.acknowledge(event.save);
    else {
      const flight = this.flights.get(event.task);
      if (!flight) return;
      if (event.type === 'started') this.start(flight, event.worker);
      else if (event.type === 'failed') this.fail(flight, event.worker, event.cause);
      else this.lose(flight, event.worker, event.reason);
    }
  }

  private fillWindow(): void {
    while (!this.isOver && this.flights.size + this.saving < windowFor(this.capacity.threads)) {
      const next = this.backlog.take();
      if (!next) return;
      if (next instanceof Flight) this.issue(next);
      else this.save(next.lastEntry());
    }
  }

  private issue(flight: Flight): void {
    this.flights.set(flight.id, flight);
    flight.isQueued = true;
    this.queued++;
    const ticket = { id: flight.id, attempt: ++flight.attempt, task: encodeTask(flight.task) };
    this.report({ type: 'issued', task: ticket.id, attempt: ticket.attempt });
    this.commands.push({ type: 'send', ticket });
  }

  private retry(flight: Flight, reason: string): void {
    this.report({ type: 'retried', task: flight.id, reason });
    this.issue(flight);
  }

  private start(flight: Flight, worker: string): void {
    if (flight.isQueued) this.queued--;
    flight.start(worker, this.now());
    this.report({ type: 'started', task: flight.id, worker });
  }

  private lose(flight: Flight, worker: string | undefined, reason: string): void {
    const wasQueued = flight.isQueued;
    flight.release(worker);
    if (wasQueued && !flight.isQueued) this.queued--;
    if (flight.isAbandoned) this.retry(flight, reason);
  }

  private fail(flight: Flight, worker: string, cause: string): void {
    flight.fail(worker);
    this.report({ type: 'failed', task: flight.id, worker, cause });
    if (flight.isHopeless(this.capacity.workers)) {
      const message =
        `task ${flight.id} failed ${flight.failures} times, last on ${worker}: ${cause}\n` +
        'A run directory keeps the work done so far, and can be resumed.';
      this.end({ type: 'stop', error: new LandauError(message) });
    } else {
      this.lose(flight, worker, 'it failed');
    }
  }

  private replaceStragglers(): void {
    const now = this.now();
    for (const flight of this.flights.values()) {
      if (!flight.isOverdue(now)) continue;
      flight.waitLonger();
      this.retry(flight, `${[...flight.holders].join(' and ')} took too long`);
    }
  }

  private receive(delivery: Delivery): void {
    const flight = this.flights.get(delivery.task);
    if (!flight) {
      this.drop(delivery, this.backlog.hasPassed(delivery.task) ? 'duplicate' : 'stray');
      return;
    }
    let result: Result;
    try {
      result = readResult(flight.task, delivery.result);
    } catch (error) {
      this.drop(delivery, 'malformed');
      this.fail(flight, delivery.worker, `its result was refused: ${messageOf(error)}`);
      return;
    }
    this.flights.delete(flight.id);
    if (flight.isQueued) this.queued--;
    this.backlog.add(flight, result, delivery.result.length);
    const entry = flight.block.entryFor(flight.index, delivery.result);
    this.save(entry, { delivery, effort: flight.effort });
  }

  private drop(delivery: Delivery, reason: Exclude<Verdict, 'stored'>): void {
    this.report({ type: 'dropped', task: delivery.task, worker: delivery.worker, reason });
    this.commands.push({ type: 'answer', delivery, verdict: reason });
  }

  private save(entry: Entry, cause?: Save['cause']): void {
    this.saving++;
    this.commands.push({ type: 'save', save: { entry, askedAt: this.now(), cause } });
  }

  private acknowledge({ entry, askedAt, cause }: Save): void {
    this.saving--;
    if (cause) {
      const { delivery, effort } = cause;
      const { task, worker, seconds } = delivery;
      const now = this.now();
      this.meter.addWork(effort, askedAt - seconds, now);
      this.commands.push({ type: 'answer', delivery, verdict: 'stored' });
      const storeSeconds = now - askedAt;
      this.report({ type: 'stored', task, worker, seconds, storeSeconds, planned: effort.seconds });
    }
    if (entry.type === 'outcomes') {
      this.meter.addPoints(entry.outcomes.points);
      this.report({ type: 'finished', outcomes: entry.outcomes });
    }
  }

  private reportProgress(): void {
    const { queued, meter, flights, saving } = this;
    const inFlight = flights.size - queued + saving;
    this.report({ type: 'progress', progress: meter.progress, queued, inFlight });
  }

  private report(event: RunEvent): void {
    this.commands.push({ type: 'report', event });
  }

  private end(command: Command): void {
    this.isOver = true;
    this.commands.push(command);
  }
}
