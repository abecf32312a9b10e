/** From the paths of `--reuse` to the runs that they name. */
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';

import { readHead } from '../../../coordinator/store/directory/inspect.js';
import { JOURNAL, MANIFEST } from '../../../coordinator/store/directory/layout.js';
import { InputError } from '../../../shared/text/errors.js';

/** A path is a run, or a folder of runs, such as the shards of a scan. */
export function runsAt(path: string): string[] {
  if (isRun(path)) return [path];
  try {
    const names = readdirSync(path).sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
    return names.map((name) => join(path, name)).filter(isRun);
  } catch {
    return [];
  }
}

/** Refuses a slip before anything is written. Among shards, one that never began is no slip. */
export async function checkSources(paths: readonly string[]): Promise<void> {
  let hasShards = false;
  for (const run of paths.flatMap(runsAt)) if ((await readHead(run)).shard) hasShards = true;
  const empty = paths.find((path) => runsAt(path).length === 0);
  if (empty === undefined || hasShards) return;
  const isDirectory = existsSync(empty) && statSync(empty).isDirectory();
  throw new InputError(
    `cannot reuse ${empty}: ${isDirectory ? 'it holds no run' : 'there is no such directory'}. ` +
      'Give a run directory, or a folder of them.',
  );
}

/** Each run once, whatever the paths that lead to it, and never the one that is to be written. */
export function distinctRuns(paths: readonly string[], own?: string): string[] {
  const seen = new Set(own === undefined ? [] : [realpathSync(own)]);
  return paths.flatMap(runsAt).filter((run) => seen.size < seen.add(realpathSync(run)).size);
}

function isRun(path: string): boolean {
  return [MANIFEST, JOURNAL].some((name) => existsSync(join(path, name)));
}
