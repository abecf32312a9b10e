import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

import { resolveScan } from '../../app/observables/resolve.js';
import { runScan, type RunOptions } from '../../app/run/run.js';
import { inlineTransport } from '../../app/run/threads.js';

export const csvOf = (run: string) => readFileSync(join(run, 'results.csv'), 'utf8');

export function digestOfFiles(run: string) {
  const hash = createHash('sha256');
  for (const name of readdirSync(run)) hash.update(name).update(readFileSync(join(run, name)));
  return hash.digest('hex');
}

/** Runs a scan in this process, and breaks off once it has stored `stopAfter` tasks. */
export async function run(
  description: object,
  directory: string,
  { stopAfter = Infinity, ...options }: Partial<RunOptions> & { stopAfter?: number } = {},
) {
  const seen = { said: [] as string[], tasks: 0, seconds: 0, points: 0, isFinished: true };
  const stop = new AbortController();
  await runScan(resolveScan(description), directory, {
    signal: stop.signal,
    announce: (message) => seen.said.push(message),
    notify: (message) => seen.said.push(message),
    transport() {
      if (stopAfter === 0) stop.abort();
      return inlineTransport();
    },
    observe(event) {
      if (event.type === 'finished') seen.points += event.outcomes.points.length;
      if (event.type !== 'stored') return;
      seen.seconds += event.planned;
      if (++seen.tasks === stopAfter) stop.abort();
    },
    ...options,
  }).catch((error) => {
    if (!stop.signal.aborted) throw error;
    seen.isFinished = false;
  });
  return seen;
}
