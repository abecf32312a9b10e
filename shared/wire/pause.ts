import { setTimeout } from 'node:timers/promises';

/** Ends early, and quietly, on an abort. */
export async function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  await setTimeout(milliseconds, undefined, { signal }).catch(() => undefined);
}
