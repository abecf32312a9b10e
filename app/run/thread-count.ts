import { parseInteger } from '../../shared/units/number.js';

const MAX_THREADS = 1024;

export function parseThreads(value: unknown): number {
  return parseInteger(value, 'threads', 1, MAX_THREADS);
}
