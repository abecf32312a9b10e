import { pause } from '../../shared/wire/pause.js';

/** In seconds. An endpoint that nobody has read yet must not hold up a script for long. */
const PATIENCE = { unwatched: 5, watched: 30 };
/** Lets the last answer leave, and a reader ask again. */
const GRACE_MS = 1000;

/** Keeps an endpoint up after the end of a run, so that the final state can be scraped. */
export class Linger {
  private isWatched = false;
  private onScrape: (() => void) | undefined;

  /** With `fixedSeconds` it stays for that long. Without, it stays for the next scrape. */
  constructor(private readonly fixedSeconds?: number) {}

  get maxSeconds(): number {
    return this.fixedSeconds ?? (this.isWatched ? PATIENCE.watched : PATIENCE.unwatched);
  }

  readonly noteScrape = (): void => {
    this.isWatched = true;
    this.onScrape?.();
  };

  /** Ends at once on an abort. */
  async wait(signal: AbortSignal): Promise<void> {
    const scraped = new AbortController();
    if (this.fixedSeconds === undefined) this.onScrape = scraped.abort.bind(scraped);
    await pause(1000 * this.maxSeconds, AbortSignal.any([signal, scraped.signal]));
    if (scraped.signal.aborted) await pause(GRACE_MS, signal);
  }
}
