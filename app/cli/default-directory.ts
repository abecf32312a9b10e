import { join, parse } from 'node:path';

import { fingerprintOf, packScan } from '../../coordinator/store/directory/stored-scan.js';
import type { ScanOverrides } from '../../shared/scan/description.js';
import type { Scan } from '../../shared/scan/scan.js';

/** `runs/NAME`. Flags make another scan of the same file, so they get a directory of their own. */
export function defaultDirectory(source: string, overrides: ScanOverrides, scan: Scan): string {
  const name = parse(source).name.replace(/^[.-]+/, '') || 'scan';
  const isOverridden = Object.values(overrides).some((value) => value !== undefined);
  return join('runs', isOverridden ? `${name}-${fingerprintOf(packScan(scan)).slice(0, 8)}` : name);
}
