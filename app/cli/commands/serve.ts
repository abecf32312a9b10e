import type { Command } from 'commander';

import { InputError } from '../../../shared/text/errors.js';
import { withExamples } from '../flags/common.js';
import { print } from '../terminal/output.js';

export function register(program: Command): void {
  const command = program
    .command('serve')
    .description('answer requests on standard input, as the Python package makes them')
    .action(serveRequests);
  withExamples(command, `echo '{"call": "axes", "values": {"r": "0:1:3"}}' | landau serve`);
}

async function serveRequests(): Promise<void> {
  if (process.stdin.isTTY) {
    throw new InputError(
      'serve talks to a program. Import landau_grid in Python, which starts it.',
    );
  }
  const { interruptSignal } = await import('../../run/interrupt.js');
  const { serve } = await import('../../serve/serve.js');
  await serve(process.stdin, print, interruptSignal('Work in a run directory is stored.'));
}
