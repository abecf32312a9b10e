/** The workers that are in touch. Times are in seconds. */
export interface Member {
  readonly name: string;
  readonly threads: number;
  /** How late its word arrives. */
  lag: number;
  isStopping: boolean;
  /** When its first result came. */
  provenAt?: number;
  /** The tasks that were given to it by name, and that it has not answered. */
  readonly assigned: Set<string>;
}

export function newMember(name: string, threads: number): Member {
  return { name, threads, lag: 0, isStopping: false, assigned: new Set() };
}

export class Roster {
  threads = 0;
  private readonly members = new Map<string, Member>();

  get size(): number {
    return this.members.size;
  }

  get(name: string): Member | undefined {
    return this.members.get(name);
  }

  /** Those that still take tasks. */
  available(): Member[] {
    return [...this.members.values()].filter(({ isStopping }) => !isStopping);
  }

  add(name: string, threads: number): void {
    this.members.set(name, newMember(name, threads));
    this.threads += threads;
  }

  remove(name: string): void {
    this.threads -= this.members.get(name)?.threads ?? 0;
    this.members.delete(name);
  }
}
