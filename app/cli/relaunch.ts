/** Under `ulimit -v`, starts a command again in a Node whose WebAssembly fits the limit. */
import { spawn } from 'node:child_process';

import { CHECK_BOUNDS, hasRoomFor } from '../../worker/address-space.js';
import { exitCodeAfter, onStopSignal } from '../run/interrupt.js';

/** The other commands run WebAssembly only in a pool, which looks after itself. */
const WITH_WEBASSEMBLY = 'plan';

export function needsRelaunch(): boolean {
  const isCured = process.execArgv.includes(CHECK_BOUNDS);
  return process.argv[2] === WITH_WEBASSEMBLY && !isCured && !hasRoomFor(1);
}

export function relaunch(): void {
  const words = [...process.execArgv, CHECK_BOUNDS, ...process.argv.slice(1)];
  const child = spawn(process.execPath, words, { stdio: 'inherit' });
  onStopSignal((signal) => child.kill(signal));
  child.on('exit', (code, signal) => {
    process.exitCode = signal ? exitCodeAfter(signal) : (code ?? 1);
  });
}
