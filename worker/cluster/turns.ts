/** Lets tasks run side by side, but for those that must have the worker to themselves. */
export class Turns {
  private readonly running = new Set<Promise<unknown>>();
  private lastAlone: Promise<unknown> = Promise.resolve();

  /** Resolves when no task that must be alone is left of those given so far. */
  get open(): Promise<unknown> {
    return this.lastAlone;
  }

  together<T>(work: () => Promise<T>): Promise<T> {
    const outcome = this.lastAlone.then(work);
    const end: Promise<unknown> = Promise.allSettled([outcome]).then(() =>
      this.running.delete(end),
    );
    this.running.add(end);
    return outcome;
  }

  alone<T>(work: () => Promise<T>): Promise<T> {
    const outcome = Promise.all([this.lastAlone, ...this.running]).then(work);
    this.lastAlone = Promise.allSettled([outcome]);
    return outcome;
  }
}
