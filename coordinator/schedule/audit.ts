/**
 * Which results are computed again, by whom, and what their comparison shows. A task gives the same
 * bytes on every sound host, so of two results that differ one is wrong.
 *
 * A result that is being checked is not folded until another agrees with it. A worker is trusted once
 * that has happened to one of its own, and only trusted workers check. The chain begins at the
 * referee, the coordinator itself, whose memory all results pass through anyway.
 */
import type { Flight } from './flight.js';
import { newMember, type Member } from './roster.js';
import { REFEREE, type AuditSettings, type Delivery } from './transport.js';

export interface Ruling {
  /** The first of the results that agree. */
  readonly delivery: Delivery;
  readonly agreed: readonly string[];
  readonly wrong: readonly string[];
}

/** A result with the task that it answers. */
export interface Answer {
  readonly flight: Flight;
  readonly delivery: Delivery;
}

export class Audit {
  /** The tasks that need one more computation, and have no worker for it yet. */
  readonly waiting = new Set<Flight>();
  /** Each worker's last result, if that went unchecked. It tells whether the worker ended well. */
  readonly lastUnchecked = new Map<string, Answer>();
  readonly referee: Member;
  /** The trusted workers, each with the part of a check that it owes. */
  private readonly trusted = new Map<string, number>();
  private readonly firstChecks = new Map<string, Flight>();

  constructor(private readonly settings: AuditSettings) {
    this.referee = newMember(REFEREE, settings.threads);
  }

  isTrusted(worker: string): boolean {
    return worker === REFEREE || this.trusted.has(worker);
  }

  /** Whether the worker's results must wait for the check of its first. */
  isOnProbation(worker: string): boolean {
    return !this.isTrusted(worker) && this.firstChecks.get(worker)?.hasVoteOf(worker) === true;
  }

  /** The sample is evenly spaced, so a worker that goes bad is found within 1/fraction results. */
  selects(flight: Flight, delivery: Delivery): boolean {
    const { worker } = delivery;
    const debt = this.trusted.get(worker);
    if (debt === undefined || flight.votes.length > 0) return true;
    const owed = debt + this.settings.fraction;
    this.trusted.set(worker, owed % 1);
    if (owed < 1) this.lastUnchecked.set(worker, { flight, delivery });
    return owed >= 1;
  }

  /** Undefined until two results agree, of which one is a trusted worker's. */
  vote(flight: Flight, delivery: Delivery): Ruling | undefined {
    const { worker, result } = delivery;
    if (!this.isTrusted(worker)) this.firstChecks.set(worker, flight);
    flight.votes.push(delivery);
    const agreeing = flight.votes.filter((vote) => Buffer.compare(vote.result, result) === 0);
    const agreed = agreeing.map((vote) => vote.worker);
    if (agreed.length < 2 || !agreed.some((name) => this.isTrusted(name))) return undefined;
    const wrong = flight.votes.filter((vote) => !agreeing.includes(vote));
    flight.votes = [];
    for (const name of agreed) if (this.firstChecks.delete(name)) this.trusted.set(name, 0);
    return { delivery: agreeing[0], agreed, wrong: wrong.map((vote) => vote.worker) };
  }

  /** Gives waiting tasks to trusted workers that have not seen them, or failing those to the referee. */
  *assign(members: readonly Member[]): Generator<[Flight, Member]> {
    const trusted = members.filter(({ name }) => this.trusted.has(name));
    const hasRoom = ({ assigned, threads }: Member): boolean => assigned.size < threads;
    for (const flight of this.waiting) {
      if (![...trusted, this.referee].some(hasRoom)) return;
      const fresh = trusted.filter(({ name }) => {
        return !flight.hasVoteOf(name) && !flight.failedOn.has(name) && !flight.holders.has(name);
      });
      const free = (fresh.length > 0 ? fresh : [this.referee]).filter(hasRoom);
      if (free.length === 0) continue;
      this.waiting.delete(flight);
      yield [flight, free.reduce((one, other) => (loadOf(other) < loadOf(one) ? other : one))];
    }
  }

  /** The worker has left or is faulty. If it comes back, it is new. */
  distrust(worker: string): void {
    this.trusted.delete(worker);
    this.firstChecks.delete(worker);
  }
}

/** A worker behind a slow link comes last. */
function loadOf({ assigned, threads, lag }: Member): number {
  return lag + (assigned.size + 1) / threads;
}
