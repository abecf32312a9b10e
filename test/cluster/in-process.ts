/** A cluster whose coordinator and workers are in the test's process, on real sockets. */
import { onTestFinished } from 'vitest';

import { VERSION } from '../../app/service/version.js';
import { ClusterTransport } from '../../coordinator/cluster/transport.js';
import { coordinate } from '../../coordinator/schedule/engine.js';
import type { Transport } from '../../coordinator/schedule/transport.js';
import { WorkerLoop } from '../../worker/cluster/loop.js';
import type { Pool } from '../../worker/pool.js';
import {
  expectedAnswer,
  fakePlan,
  fakeResult,
  FakeStore,
  type Shape,
} from '../coordinator/fake-plan.js';
import { Timeline } from './timeline.mjs';

/** Skips the arithmetic. `before` may hold a task up, or throw. */
export function fakePool(threads = 2, before = (task: Uint8Array): unknown => task): Pool {
  return {
    threads,
    async run(task) {
      await new Promise(setImmediate);
      await before(task);
      return { result: fakeResult(task), seconds: 0.001 };
    },
    close: async () => undefined,
  };
}

export function startRun(
  transport: Transport,
  shapes: Shape[],
  store = new FakeStore(shapes.length),
) {
  const events = new Timeline();
  const stopper = new AbortController();
  const { signal } = stopper;
  const done = coordinate({
    plan: fakePlan(shapes),
    store,
    transport,
    signal,
    observe: events.add,
  });
  const settled = done.catch(() => undefined);
  onTestFinished(() => {
    stopper.abort();
    return settled;
  });
  return { done, events, store, stopper, expected: shapes.map(expectedAnswer) };
}

const accessTo = ({ url, login }: { url: string; login?: object }) => {
  return { servers: [new URL(url).host], ...login };
};

export function listen(broker: { url: string }, { queue = 'default', ...listener } = {}) {
  return ClusterTransport.listen({
    version: VERSION,
    broker: accessTo(broker),
    queue,
    listener: { host: '127.0.0.1', port: 0, ...listener },
  });
}

export function startWorker(
  broker: { url: string },
  address: string,
  pool = fakePool(),
  settings = {},
) {
  const events = new Timeline();
  const defaults = { version: VERSION, name: 'w', queue: 'default', coordinator: { address } };
  const loop = new WorkerLoop(
    { ...defaults, broker: accessTo(broker), ...settings },
    pool,
    events.add,
  );
  const done = loop.run();
  void done.catch(() => undefined);
  onTestFinished(() => loop.stop('the test is over'));
  return { loop, events, done };
}

/** Holds tasks up until it is opened. */
export function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, wait: () => opened };
}
