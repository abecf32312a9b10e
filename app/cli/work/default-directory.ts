import { join, parse } from 'node:path';
import { identityOf } from '../../../coordinator/store/directory/stored-scan.js';
import type { ScanOverrides } from '../../../shared/scan/description.js';
import type { Scan } from '../../../shared/scan/scan.js';

/** `runs/NAME`. Flags make another scan of the same file, so they get a directory of their own. */
export function defaultDirectory(source: string, overrides: ScanOverrides, scan: Scan): string {
  const name = parse(source).name.replace(/^[.-]+/, '') || 'scan';
  const isOverridden = Object.values(overrides).some((value) => value !== undefined);
  return isOverridden || source === '-' ? directoryOfScan(name, scan) : join('runs', name);
}

/** One that no other scan gets. */
export function directoryOfScan(name: string, scan: Scan): string {
  return join('runs', `${name}-${identityOf(scan).slice(0, 8)}`);
}
