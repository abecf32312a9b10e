import { parseInteger } from '../../shared/units/number.js';

const MOST_THREADS = 1024;

export function parseThreads(value: unknown): number {
  return parseInteger(value, 'threads', 1, MOST_THREADS);
}
