/** What the engine may count on, whichever transport it has. */
import { afterAll, beforeAll, describe, expect, it } from 'vitest';

import { PoolTransport } from '../../app/run/threads.js';
import { LandauError } from '../../shared/text/errors.js';
import type { Pool } from '../../worker/pool.js';
import { FakeStore } from '../coordinator/fake-plan.js';
import { startBroker } from './broker.mjs';
import { fakePool, gate, listen, startRun, startWorker } from './in-process.js';

let broker;
beforeAll(async () => void (broker = await startBroker()));
afterAll(() => broker.remove());

async function overThreads(pool: Pool) {
  return new PoolTransport(pool);
}

async function overNetwork(pool: Pool) {
  const transport = await listen(broker);
  startWorker(broker, transport.address, pool);
  return transport;
}

const SHAPES = [{ tasks: 30, extra: 2 }, { tasks: 1 }, { tasks: 0 }, { tasks: 5, width: 100 }];

describe.each([
  ['threads', overThreads],
  ['NATS and gRPC', overNetwork],
])('a run over %s', (_, over) => {
  it('issues, starts and stores each task once, and reports progress first and last', async () => {
    const run = startRun(await over(fakePool()), SHAPES);
    await run.done;
    expect(run.store.answers).toEqual(run.expected);
    const story = run.events.all({ task: '0.31' }).map(({ type }) => type);
    expect(story).toEqual(['issued', 'started', 'stored']);
    const reports = run.events.all({ type: 'progress' });
    expect(reports[0].progress.progress).toBe(0);
    expect(reports.at(-1)).toMatchObject({ progress: { progress: 1 }, queued: 0, inFlight: 0 });
  });

  it('carries the largest results', async () => {
    const run = startRun(await over(fakePool()), [{ tasks: 3, width: 50_900 }]);
    await run.done;
    expect(run.store.answers).toEqual(run.expected);
  });

  it('goes on past a slow task, and folds it in its place', async () => {
    const slow = gate();
    let count = 0;
    const run = startRun(await over(fakePool(2, () => count++ === 0 && slow.wait())), SHAPES);
    await run.events.when({ type: 'stored' }, 20);
    slow.open();
    await run.done;
    expect(run.store.answers).toEqual(run.expected);
  });

  it('gives a worker no more tasks than it has threads', async () => {
    let [busy, most] = [0, 0];
    const pool = fakePool(3, async () => {
      most = Math.max(most, ++busy);
      if (busy === 3) full.open();
      await full.wait().then(() => new Promise(setImmediate));
      busy--;
    });
    const full = gate();
    await startRun(await over(pool), SHAPES).done;
    expect(most).toBe(3);
  });

  it('tries a failed task again', async () => {
    let count = 0;
    const pool = fakePool(2, () => count++ === 3 && Promise.reject(new Error('a passing fault')));
    const run = startRun(await over(pool), SHAPES);
    await run.done;
    expect(run.events.all({ type: 'failed' })).toMatchObject([{ cause: 'a passing fault' }]);
    expect(run.store.answers).toEqual(run.expected);
  });

  it('stops with the cause of a task that keeps failing', async () => {
    const pool = fakePool(3, () => Promise.reject(new Error('no memory')));
    const run = startRun(await over(pool), [{ tasks: 1 }]);
    await expect(run.done).rejects.toThrow(/task 0.0 failed 3 times.*no memory/);
  });

  it('stops when the store does', async () => {
    const store = new FakeStore(SHAPES.length);
    store.save = () => Promise.reject(new LandauError('the disk is full'));
    const run = startRun(await over(fakePool()), SHAPES, store);
    await expect(run.done).rejects.toThrow('the disk is full');
    expect(run.events.all({ type: 'stored' })).toEqual([]);
  });

  it('stops in the middle of a task, and resumes with only what was not stored', async () => {
    let count = 0;
    const first = startRun(await over(fakePool(2, () => ++count > 10 && gate().wait())), SHAPES);
    await first.events.when({ type: 'stored' }, 10);
    first.stopper.abort('enough');
    await expect(first.done).rejects.toBe('enough');

    first.store.reopen();
    const second = startRun(await over(fakePool()), SHAPES, first.store);
    await second.done;
    expect(second.events.all({ type: 'issued' })).toHaveLength(38 - 10);
    expect(second.store.answers).toEqual(second.expected);
  });

  it('ends at once when nothing is left to do', async () => {
    const store = new FakeStore(1);
    store.answers = [7];
    store.reopen();
    const run = startRun(await over(fakePool()), [{ tasks: 3 }], store);
    await run.done;
    expect(run.events.all({ type: 'issued' })).toEqual([]);
  });
});
