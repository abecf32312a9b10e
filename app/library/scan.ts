import type {
  BinScanDescription,
  PhotonScanDescription,
  ScanDescription,
  SummedScanDescription,
  TensorScanDescription,
} from '../../shared/scan/description.js';
import type { Scan } from '../../shared/scan/scan.js';
import type { BinRow } from '../observables/bin-means/columns.js';
import type { Row } from '../observables/form-factors/columns.js';
import type { PhotonRow } from '../observables/optics/columns.js';
import { resolveScan } from '../observables/resolve.js';
import type { SummedRow } from '../observables/summed-loops/columns.js';
import type { TensorRow } from '../observables/tensor/columns.js';
import { answer } from './answer.js';
import { checkOptions, type ScanOptions } from './options.js';

/**
 * All rows of a scan, in its order. `source` is what a scan file holds, the path of a scan file or
 * a point file, or the name of a preset. For a path, `R` is the row that the caller expects.
 */
export function computeScan<R = Row>(
  source: ScanDescription | string,
  options?: ScanOptions,
): Promise<R[]>;
export function computeScan(
  source: PhotonScanDescription,
  options?: ScanOptions,
): Promise<PhotonRow[]>;
export function computeScan(
  source: SummedScanDescription,
  options?: ScanOptions,
): Promise<SummedRow[]>;
export function computeScan(
  source: TensorScanDescription,
  options?: ScanOptions,
): Promise<TensorRow[]>;
export function computeScan(source: BinScanDescription, options?: ScanOptions): Promise<BinRow[]>;
export async function computeScan(source: unknown, options: ScanOptions = {}): Promise<unknown[]> {
  const checked = checkOptions(options, ['cases']);
  const scan = await resolveSource(source, checked);
  return [...(await answer(scan, { ...checked, force: true })).rows()];
}

export async function resolveSource(source: unknown, options: ScanOptions): Promise<Scan> {
  if (typeof source !== 'string') return resolveScan(source, options);
  const { loadScan } = await import('../input/scan-file.js');
  return loadScan(source, options, options.onWarning);
}
