import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { InputError } from '../../shared/text/errors.js';
import type { ScanOverrides } from '../../shared/scan/description.js';
import { within } from '../../shared/scan/keys.js';
import { resolveScan } from '../observables/resolve.js';
import type { Scan } from '../../shared/scan/scan.js';
import { describeUnknown } from '../../shared/text/suggest.js';
import { parseScanText } from './scan-syntax.js';
import { nameOf, readText } from './text-file.js';

export const PRESETS: readonly string[] = ['quick', 'paper', 'production', 'magnetar', 'dimuon'];

/** Less than a point file may have, because a scan is parsed whole before it can be refused. */
export const MOST_SCAN_BYTES = 2 * 1024 * 1024;

/** `source` is the name of a preset, or the path of a YAML or JSON file. */
export async function loadScan(source: string, overrides: ScanOverrides = {}): Promise<Scan> {
  const text = await readText(locate(source), MOST_SCAN_BYTES);
  return within(nameOf(source), () => resolveScan(parseScanText(text), overrides));
}

/** A preset wins over a path, since `quick` may well be the directory of an earlier run. */
function locate(source: string): string {
  if (PRESETS.includes(source)) {
    return createRequire(import.meta.url).resolve(`#presets/${source}.yaml`);
  }
  if (/^\w*$/.test(source) && !existsSync(source)) {
    throw new InputError(`no such file, and ${describeUnknown('preset', source, PRESETS)}`);
  }
  return source;
}
