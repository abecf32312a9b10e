import type { ScanDescription } from '../../shared/scan/description.js';
import { resolveScan } from '../../shared/scan/resolve.js';
import type { Row } from '../../shared/scan/row.js';
import type { Scan } from '../../shared/scan/scan.js';
import { evaluateScan, progressObserver } from '../run/evaluate.js';
import { localTransport } from '../run/local-transport.js';
import { readRun } from '../results/read-run.js';
import { runScan } from '../run/run.js';
import { checkOptions, type ScanOptions } from './options.js';

/**
 * All points of a scan, in its order. `source` is what a scan file holds, the path of such a file,
 * or the name of a preset.
 */
export async function computeScan(
  source: ScanDescription | string,
  options: ScanOptions = {},
): Promise<Row[]> {
  const checked = checkOptions(options, ['cases', 'out']);
  const { out, threads, signal, onProgress } = checked;
  const scan = await resolveSource(source, checked);
  if (out === undefined) return evaluateScan(scan, checked);

  signal?.throwIfAborted();
  await runScan(scan, out, {
    signal,
    observe: progressObserver(onProgress),
    transport: ({ seconds }) => localTransport(seconds, threads),
  });
  return (await readRun(out)).rows;
}

async function resolveSource(source: unknown, overrides: ScanOptions): Promise<Scan> {
  if (typeof source !== 'string') return resolveScan(source, overrides);
  const { loadScan } = await import('../input/scan-file.js');
  return loadScan(source, overrides);
}
