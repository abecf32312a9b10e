/** What each process of a process pool runs. It ends when its parent has gone. */
import { messageOf } from '../shared/text/errors.js';
import { perform, type Performed } from './perform.js';

export type Reply = { readonly performed: Performed } | { readonly failure: string };

// A terminal or a batch system signals all processes of a job, and the parent decides what follows.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGUSR1', 'SIGUSR2']) {
  process.on(signal, () => undefined);
}
process.on('message', (task: Uint8Array) => process.send?.(replyTo(task)));

function replyTo(task: Uint8Array): Reply {
  try {
    return { performed: perform(task) };
  } catch (error) {
    return { failure: messageOf(error) };
  }
}
