import { constants } from 'node:os';

import { LandauError } from '../../shared/text/errors.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;
type StopSignal = (typeof STOP_SIGNALS)[number];

export class Interrupted extends LandauError {
  override readonly name: string = 'Interrupted';
  /** What a shell reports of a process that the signal has ended. */
  readonly exitCode: number;

  constructor(signal: StopSignal, advice: string) {
    super(`stopped by ${signal}. ${advice}`);
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** Aborts on Ctrl-C or SIGTERM, with `advice` in its reason. A second Ctrl-C ends the process. */
export function interruptSignal(advice: string): AbortSignal {
  const controller = new AbortController();
  for (const signal of STOP_SIGNALS) {
    process.once(signal, () => {
      controller.abort(new Interrupted(signal, advice));
    });
  }
  return controller.signal;
}
