/**
 * Loaded with `node --import` into a real worker, to give it a fault.
 *
 *     FLIP_FROM=N   from its Nth result on, one bit of each is flipped
 *     DIE_AT=ID     it is killed as it starts this task, or with `any` its first
 *     MISCOMPUTE=1  its threads flip one bit of all that they compute
 */
import { createRequire } from 'node:module';
import { isMainThread } from 'node:worker_threads';

const { FLIP_FROM = Infinity, DIE_AT, MISCOMPUTE } = process.env;

if (isMainThread) {
  const { Session } = await import('../../dist/worker/cluster/session.js');
  const { send } = Session.prototype;
  let [results, isDying] = [0, false];
  Session.prototype.send = function (message) {
    const { started, computed } = message;
    if (computed && isDying) return;
    if (computed && ++results >= FLIP_FROM) computed.result[computed.result.length >> 1] ^= 1;
    if (started && [started.id, 'any'].includes(DIE_AT)) {
      // The word of its start gets away first, as it would before a task had filled the memory.
      isDying = true;
      setTimeout(() => process.kill(process.pid, 'SIGKILL'), 20);
    }
    send.call(this, message);
  };
}

if (isMainThread && MISCOMPUTE) {
  const { prototype } = createRequire(import.meta.url)('piscina');
  const { run } = prototype;
  prototype.run = async function (task) {
    const performed = await run.call(this, task);
    performed.result[performed.result.length >> 1] ^= 1;
    return performed;
  };
}
