/** results.csv is a view of the journal, so it can always be made again. */
import { join } from 'node:path';

import type { RunDirectory } from '../../coordinator/store/directory/directory.js';
import {
  explainDiskError,
  readAt,
  replaceFile,
  unlessMissing,
  withFile,
} from '../../coordinator/store/directory/disk.js';
import { RESULTS } from '../../coordinator/store/directory/layout.js';
import { STATUSES, type Status } from '../../shared/scan/row.js';
import type { Scan } from '../../shared/scan/scan.js';
import { CSV_HEADER, csvChunks } from './csv.js';
import { rowsOf } from './rows.js';

export interface ResultsFile {
  readonly path: string;
  /** How many points have each status that occurs. */
  readonly statuses: Partial<Record<Status, number>>;
}

/** Writes the results of a run that has all its points. A file that is already right is left alone. */
export async function writeResults(
  scan: Scan,
  directory: string,
  store: RunDirectory,
  signal?: AbortSignal,
): Promise<ResultsFile> {
  const path = join(directory, RESULTS);
  const counts = new Uint32Array(STATUSES.length);

  async function* content(): AsyncGenerator<Buffer> {
    counts.fill(0);
    yield Buffer.from(CSV_HEADER);
    for await (const table of store.tables()) {
      for (const status of table.status) counts[status]++;
      for (const chunk of csvChunks(rowsOf(scan, table))) {
        signal?.throwIfAborted();
        yield chunk;
      }
    }
  }

  try {
    if (!(await unlessMissing(holds(path, content())))) {
      await replaceFile(path, async (file) => {
        for await (const chunk of content()) await file.writeFile(chunk);
      });
    }
  } catch (error) {
    throw explainDiskError(error, directory);
  }
  const entries = STATUSES.map((status, index) => [status, counts[index]] as const);
  return { path, statuses: Object.fromEntries(entries.filter(([, count]) => count > 0)) };
}

function holds(path: string, content: AsyncIterable<Buffer>): Promise<boolean> {
  return withFile(path, 'r', async (file) => {
    let offset = 0;
    for await (const chunk of content) {
      if (!chunk.equals(await readAt(file, offset, chunk.length))) return false;
      offset += chunk.length;
    }
    return offset === (await file.stat()).size;
  });
}
