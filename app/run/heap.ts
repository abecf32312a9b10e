import { setFlagsFromString } from 'node:v8';

/**
 * Megabytes of results pass through a small heap, which V8 would collect in full every few tasks.
 * This changes the whole process, so it is for commands and not for the library.
 */
export function collectLessOften(): void {
  setFlagsFromString('--heap-growing-percent=300');
}
