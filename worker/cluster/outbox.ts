/** A link that takes longer than this to deliver a result is behind. */
const BEHIND_MS = 2000;

/** The results that have no receipt yet. It keeps a worker from taking more than it can deliver. */
export class Outbox {
  /** When each was sent, oldest first. */
  private readonly due: { readonly id: string; readonly sentAt: number }[] = [];
  private readonly waiting: (() => void)[] = [];
  private isClosed = false;

  constructor(private readonly threads: number) {}

  get isEmpty(): boolean {
    return this.due.length === 0;
  }

  add(id: string): void {
    this.due.push({ id, sentAt: performance.now() });
  }

  remove(id: string): void {
    const place = this.due.findIndex((result) => result.id === id);
    if (place >= 0) this.due.splice(place, 1);
    this.wake();
  }

  /** Resolves when a thread may take another task. */
  async room(): Promise<void> {
    while (!this.isClosed && this.isFull()) await new Promise<void>((go) => this.waiting.push(go));
  }

  close(): void {
    this.isClosed = true;
    this.wake();
  }

  /** One result for each thread hides the round trip. A link that is behind needs only one. */
  private isFull(): boolean {
    const { due } = this;
    const isBehind = due.length > 0 && performance.now() - due[0].sentAt > BEHIND_MS;
    return due.length > (isBehind ? 1 : this.threads);
  }

  private wake(): void {
    for (const go of this.waiting.splice(0)) go();
  }
}
