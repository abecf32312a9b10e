/**
 * Finds a task that kills its workers, as one does that runs them out of memory.
 *
 * From here a killed worker looks just like a pre-empted one, so it is the timing that tells. A task
 * that was in hand at two deaths is a suspect, and is computed alone. A death in such a trial is a
 * kill only if the worker had worked for ten times as long as it then lasted. Any death outside a
 * trial shows that workers are dying anyway, and clears all kills. Times are in seconds.
 */
import type { Flight } from './flight.js';
import type { Member } from './roster.js';

export const DEATHS_TO_SUSPECT = 2;
const MIN_KILLS_TO_STOP = 3;

/** A kill needs a worker that had worked for so long, and for so many times what it then lasted. */
const MIN_LIFE_SECONDS = 2;
const LIFE_PER_SECOND_LASTED = 10;
/** The next trial waits for such a worker, with this margin. */
const MARGIN = 1.5;

interface Evidence {
  kills: number;
  /** For how long the worker of the next trial must have worked. */
  wantedLife: number;
}

interface Trial {
  readonly flight: Flight;
  startedAt?: number;
}

export class Trials {
  /** The suspects that no worker has. */
  readonly waiting = new Set<Flight>();
  /** Of the suspects whose trials have ended in a death. */
  private readonly records = new Map<Flight, Evidence>();
  private readonly underWay = new Map<string, Trial>();
  private otherDeaths = 0;

  /**
   * Chance gives a kill in under one trial of ten. One more kill is wanted for each fourfold of other
   * deaths, so the odds of a false stop do not grow with the length of a run.
   */
  get killsToStop(): number {
    let kills = MIN_KILLS_TO_STOP;
    for (let deaths = 4; deaths <= this.otherDeaths; deaths *= 4) kills++;
    return kills;
  }

  /** Gives waiting suspects to free workers, the longest-serving first. */
  *begin(members: readonly Member[], now: number): Generator<[Flight, Member]> {
    const free = members.filter(({ name }) => !this.underWay.has(name));
    free.sort((one, other) => lifeOf(one, now) - lifeOf(other, now));
    for (const flight of this.waiting) {
      const member = free.at(-1);
      if (!member) return;
      if (lifeOf(member, now) < (this.records.get(flight)?.wantedLife ?? 0)) continue;
      free.pop();
      this.waiting.delete(flight);
      this.underWay.set(member.name, { flight });
      yield [flight, member];
    }
  }

  /** Whether a suspect waits for a worker that has proved itself on other work. */
  get wantsWitness(): boolean {
    return [...this.waiting].some((flight) => this.records.has(flight));
  }

  noteStart(worker: string, task: string, now: number): void {
    const trial = this.underWay.get(worker);
    if (trial?.flight.id === task) trial.startedAt = now;
  }

  noteAnswer(worker: string, task: string): void {
    if (this.underWay.get(worker)?.flight.id === task) this.underWay.delete(worker);
  }

  /** If the worker died in a trial: the suspect, and its kills in a row if this is one, or else 0. */
  noteEnd(member: Member, now: number): { flight: Flight; kills: number } | undefined {
    const { flight, startedAt } = this.underWay.get(member.name) ?? {};
    this.underWay.delete(member.name);
    if (!flight || startedAt === undefined || member.isStopping) {
      this.noteOtherEnd(member);
      return undefined;
    }
    const record = this.records.get(flight) ?? { kills: 0, wantedLife: 0 };
    this.records.set(flight, record);
    const life = LIFE_PER_SECOND_LASTED * (now - startedAt);
    record.wantedLife = Math.max(record.wantedLife, MIN_LIFE_SECONDS, MARGIN * life);
    const isKill = lifeOf(member, startedAt) >= Math.max(MIN_LIFE_SECONDS, life);
    return { flight, kills: isKill ? ++record.kills : 0 };
  }

  forget(flight: Flight): void {
    this.waiting.delete(flight);
    this.records.delete(flight);
  }

  private noteOtherEnd({ isStopping }: Member): void {
    // Workers may not live for as long as is wanted, and an innocent task must get its turn.
    for (const record of this.records.values()) record.wantedLife = 0;
    if (isStopping) return;
    this.otherDeaths++;
    this.records.clear();
  }
}

/** For how long a worker has been giving results. */
function lifeOf({ provenAt }: Member, now: number): number {
  return now - (provenAt ?? now);
}
