/**
 * Decides what to compute, what to accept and what to store. It does no I/O: events go in and
 * commands come out, so any order of events can be tested.
 *
 * A result is folded before it is durable. That is safe because saves become durable in order, and
 * it lets a snapshot or a block's outcomes be written in place of the result that completes them.
 * A task keeps its place in the window until that save is done, so a slow disk slows the workers
 * down and does not fill the memory.
 *
 * When an audit finds a worker faulty, the store drops all that the worker had a part in, and the
 * run goes on from what is left just as it would after a restart.
 */
import { messageOf } from '../../shared/text/errors.js';
import type { Result } from '../../shared/work/task.js';
import type { Plan } from '../plan/block.js';
import type { Entry, Recovered } from '../store/store.js';
import { Audit, type Answer, type Ruling } from './audit.js';
import { Backlog } from './backlog.js';
import type { Command, Save, SchedulerEvent } from './commands.js';
import { CONTROL, Dispatcher } from './dispatcher.js';
import type { RunEvent } from './events.js';
import { Flight } from './flight.js';
import { readResult } from './open-block.js';
import { ProgressMeter } from './progress.js';
import { REFEREE, type AuditSettings, type Delivery } from './transport.js';

/** One task at work and one waiting for each thread, and some for results on their way to disk. */
export function windowFor(threads: number): number {
  return 2 * threads + 2;
}

export class Scheduler {
  private backlog!: Backlog;
  private meter!: ProgressMeter;
  private readonly dispatcher: Dispatcher;
  private readonly audit: Audit | undefined;
  private readonly faulty = new Set<string>();
  /** Results that wait for the check of their worker, or for the store to discard. */
  private parked: Delivery[] = [];
  private commands: Command[] = [];
  private saving = 0;
  private discarding = 0;
  private rechecks = 0;
  private isOver = false;

  /** `now` is a steady clock in seconds. */
  constructor(
    private readonly plan: Plan,
    recovered: Recovered,
    private readonly now: () => number,
    audit?: AuditSettings,
  ) {
    this.audit = audit && new Audit(audit);
    this.dispatcher = new Dispatcher(now, this.emit, this.audit);
    this.beginFrom(recovered);
    this.reportProgress();
    for (const worker of recovered.faulty) this.refuse(worker, 0);
  }

  handle(event: SchedulerEvent): Command[] {
    if (this.isOver) return [];
    this.apply(event);
    if (this.discarding === 0) this.fillWindow();
    if (this.isDone) this.recheckLast([...(this.audit?.lastUnchecked.keys() ?? [])]);
    this.dispatcher.assign();
    if (event.type === 'saved' || event.type === 'tick' || this.isDone) this.reportProgress();
    if (this.isDone) this.emit({ type: 'finish' });
    return this.commands.splice(0);
  }

  private get isDone(): boolean {
    const pending = this.dispatcher.flights.size + this.saving + this.discarding;
    return pending === 0 && this.backlog.isEmpty;
  }

  private beginFrom(recovered: Recovered): void {
    const meter = (this.meter = new ProgressMeter(this.plan, recovered));
    this.backlog = new Backlog(this.plan, recovered, (effort) => {
      meter.takeBack(effort);
    });
  }

  private apply(event: SchedulerEvent): void {
    if (event.type === 'tick') this.dispatcher.replaceStragglers();
    else if (event.type === 'saved') this.acknowledge(event.save);
    else if (event.type === 'discarded') this.recover(event.worker, event.recovered);
    else if (event.type === 'result') {
      this.dispatcher.noteResult(event.delivery.worker, event.delivery.task);
      this.receive(event.delivery);
    } else {
      this.dispatcher.handle(event);
      if (event.type === 'left') this.seeOff(event.worker);
    }
  }

  private fillWindow(): void {
    const { dispatcher } = this;
    const window = windowFor(dispatcher.roster.threads);
    while (!this.isOver && dispatcher.flights.size + this.saving < window) {
      const next = this.backlog.take(dispatcher.roster.threads);
      if (!next) return;
      if (next instanceof Flight) dispatcher.add(next);
      else this.save(next.lastEntry());
    }
  }

  private receive(delivery: Delivery): void {
    const { task, worker } = delivery;
    const flight = this.dispatcher.flights.get(task);
    if (task === CONTROL) this.emit({ type: 'answer', delivery, verdict: 'held' });
    else if (!flight) this.drop(delivery, this.backlog.hasPassed(task) ? 'duplicate' : 'stray');
    else if (this.faulty.has(worker)) this.drop(delivery, 'stray');
    else if (this.discarding > 0 || this.audit?.isOnProbation(worker)) this.parked.push(delivery);
    else if (flight.hasVoteOf(worker) && worker !== REFEREE) {
      this.drop(delivery, 'duplicate');
      this.dispatcher.release(flight, worker);
    } else this.examine(flight, delivery);
  }

  /** Under an audit, a malformed result may be a sound task's on a faulty worker. */
  private examine(flight: Flight, delivery: Delivery): void {
    const { audit } = this;
    const result = readOrExplain(flight, delivery);
    if (!audit || (typeof result !== 'string' && !audit.selects(flight, delivery))) {
      this.accept({ flight, delivery }, result, audit && [delivery.worker]);
      return;
    }
    this.emit({ type: 'answer', delivery, verdict: 'held' });
    const ruling = audit.vote(flight, delivery);
    if (!ruling) this.dispatcher.release(flight, delivery.worker);
    else {
      flight.holders.delete(delivery.worker);
      if (flight.isRecheck) this.dispatcher.remove(flight);
      else this.accept({ flight, delivery: ruling.delivery }, result);
      this.enforce(flight.id, ruling);
    }
  }

  /** `unchecked` names the worker, if an audit may yet find that it was faulty. */
  private accept(answer: Answer, result: Result | string, unchecked?: readonly string[]): void {
    const { flight, delivery } = answer;
    if (typeof result === 'string') {
      this.drop(delivery, 'malformed');
      this.dispatcher.fail(flight, delivery.worker, `its result was refused: ${result}`);
      return;
    }
    this.dispatcher.remove(flight);
    this.backlog.add(flight, result, delivery.result.length, unchecked);
    const entry = flight.block.entryFor(flight.index, delivery.result);
    this.save(entry, { delivery, effort: flight.effort });
  }

  private enforce(task: string, { agreed, wrong }: Ruling): void {
    this.report({ type: 'audited', task, agreed, wrong });
    if (wrong.includes(REFEREE)) {
      this.dispatcher.stop(
        `the coordinator computed task ${task} wrongly, so what it has stored is in doubt too. ` +
          'Have the memory of its host tested, and begin the run again on another, with a new --out.',
      );
    }
    for (const worker of wrong) if (!this.faulty.has(worker)) this.convict(worker);
    this.unpark();
  }

  /** The worker is told only once the store is rid of its results. */
  private convict(worker: string): void {
    const { dispatcher, audit } = this;
    this.faulty.add(worker);
    this.discarding++;
    this.emit({ type: 'discard', worker });
    audit?.distrust(worker);
    audit?.lastUnchecked.delete(worker);
    dispatcher.handle({ type: 'stopping', worker });
    for (const flight of dispatcher.flights.values()) {
      if (!flight.hasVoteOf(worker)) continue;
      flight.votes = flight.votes.filter((vote) => vote.worker !== worker);
      if (flight.isRecheck && flight.votes.length === 0) dispatcher.remove(flight);
      else dispatcher.release(flight, undefined);
    }
  }

  private recover(worker: string, recovered?: Recovered): void {
    const before = this.meter.progress.progress;
    this.discarding--;
    if (recovered) {
      for (const delivery of this.parked.splice(0)) this.drop(delivery, 'stray');
      for (const flight of [...this.dispatcher.flights.values()]) {
        this.dispatcher.remove(flight);
        if (flight.votes.length > 0) this.recheck(flight, flight.votes.splice(0));
      }
      this.beginFrom(recovered);
    }
    this.refuse(worker, Math.max(0, before - this.meter.progress.progress));
    this.reportProgress();
    this.unpark();
  }

  private refuse(worker: string, recomputed: number): void {
    this.faulty.add(worker);
    this.report({ type: 'faulty', worker, recomputed });
    this.emit({ type: 'refuse', worker });
  }

  private seeOff(worker: string): void {
    const { parked } = this;
    this.parked = parked.filter((delivery) => delivery.worker !== worker);
    for (const delivery of parked) if (delivery.worker === worker) this.drop(delivery, 'stray');
    this.audit?.distrust(worker);
    this.recheckLast([worker]);
  }

  /** A worker that went bad after its last check has no more results to give it away. */
  private recheckLast(workers: readonly string[]): void {
    for (const worker of workers) {
      const last = this.audit?.lastUnchecked.get(worker);
      this.audit?.lastUnchecked.delete(worker);
      if (last) this.recheck(last.flight, [last.delivery]);
    }
  }

  private recheck(of: Flight, votes: Delivery[]): void {
    const flight = new Flight(of.block, of.index, { of, serial: ++this.rechecks });
    flight.votes = votes;
    this.dispatcher.add(flight);
  }

  private unpark(): void {
    for (const delivery of this.parked.splice(0)) this.receive(delivery);
  }

  private drop(delivery: Delivery, reason: 'duplicate' | 'stray' | 'malformed'): void {
    this.report({ type: 'dropped', task: delivery.task, worker: delivery.worker, reason });
    this.emit({ type: 'answer', delivery, verdict: reason });
  }

  private save(entry: Entry, cause?: Save['cause']): void {
    this.saving++;
    this.emit({ type: 'save', save: { entry, askedAt: this.now(), cause } });
  }

  private acknowledge({ entry, askedAt, cause }: Save): void {
    this.saving--;
    if (cause) {
      const { delivery, effort } = cause;
      const { task, worker, seconds } = delivery;
      const now = this.now();
      this.meter.addWork(effort, askedAt - seconds, now);
      this.emit({ type: 'answer', delivery, verdict: 'stored' });
      const storeSeconds = now - askedAt;
      this.report({ type: 'stored', task, worker, seconds, storeSeconds, planned: effort.seconds });
    }
    if (entry.type === 'outcomes') {
      this.meter.addPoints(entry.outcomes.points);
      this.report({ type: 'finished', outcomes: entry.outcomes });
    }
  }

  private reportProgress(): void {
    const { flights, queued } = this.dispatcher;
    const inFlight = flights.size - queued.size + this.saving;
    this.report({ type: 'progress', progress: this.meter.progress, queued: queued.size, inFlight });
  }

  private report(event: RunEvent): void {
    this.emit({ type: 'report', event });
  }

  private readonly emit = (command: Command): void => {
    if (!this.isOver) this.commands.push(command);
    if (command.type === 'stop' || command.type === 'finish') this.isOver = true;
  };
}

/** The result, or what is wrong with it. */
function readOrExplain({ task }: Flight, { result }: Delivery): Result | string {
  try {
    return readResult(task, result);
  } catch (error) {
    return messageOf(error);
  }
}
