import type { Transport } from '../../coordinator/schedule/transport.js';
import { availableCpus } from '../../worker/cpus.js';
import { inlineTransport, threadTransport } from './threads.js';

/** Below this much work, in seconds, threads take longer to start than they save. */
const TINY_JOB = 0.15;

/** The quickest way to do so many seconds of work on this machine. */
export function localTransport(seconds: number, threads = availableCpus()): Transport {
  return seconds < TINY_JOB ? inlineTransport() : threadTransport(threads);
}
