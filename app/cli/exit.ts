/** How the command line ends: 2 on bad input, 1 on other failures, and never with a stack trace. */
import { CommanderError } from 'commander';

import { codeOf, InputError, LandauError, messageOf } from '../../shared/text/errors.js';
import { Interrupted } from '../run/interrupt.js';

/** Says what went wrong and ends the process, whatever threads or sockets it still has. */
export function exitOnFailure(error: unknown): void {
  process.exitCode = exitCodeOf(error);
  const message = error instanceof CommanderError ? '' : `landau: ${describe(error)}\n`;
  // Writes to a pipe may be pending, and an empty one calls back after them.
  process.stdout.write('', () => process.stderr.write(message, () => process.exit()));
}

/** A reader that has seen enough, as `head` has, is no failure, and a lost log stops no run. */
export function guardOutput(): void {
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error) => {
    if (codeOf(error) === 'EPIPE' || process.exitCode) process.exit();
    exitOnFailure(new LandauError(`cannot write to standard output: ${messageOf(error)}`));
  });
}

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof Interrupted) return error.exitCode;
  return error instanceof InputError ? 2 : 1;
}

function describe(error: unknown): string {
  if (process.env.LANDAU_DEBUG && error instanceof Error) return error.stack ?? error.message;
  if (error instanceof LandauError) return error.message;
  return `${messageOf(error)}\nThis was not foreseen. Set LANDAU_DEBUG=1 to see where it happened.`;
}
