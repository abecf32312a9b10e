import { formatDuration } from '../../shared/text/format.js';

/** More CPU time than this, in seconds, is too much to lose to an interruption unawares. */
const LONG_JOB = 600;

export function isLongJob(seconds: number): boolean {
  return seconds > LONG_JOB;
}

/** It follows "this would take". */
export function describeLongJob(seconds: number): string {
  return `an estimated ${formatDuration(seconds)} of CPU time, and an interruption would lose it all.`;
}
