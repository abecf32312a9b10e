import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

import { MAIN, start } from '../support/landau.js';

export const IS_LINUX = process.platform === 'linux';

/** Runs a line of bash, in which `$landau` is the command and `$node` is Node. */
export function shell(line: string, cwd?: string) {
  const names = [`node=${process.execPath}`, `landau=${process.execPath} ${MAIN}`];
  return start('env', [...names, 'SHELL=/bin/bash', 'bash', '-c', line], cwd);
}

export const textOf = (path: string) => (existsSync(path) ? readFileSync(path, 'utf8') : '');

/** For what another process does to a file, which gives no signal. */
export async function until(holds: () => unknown) {
  while (!holds()) await sleep(10);
}
