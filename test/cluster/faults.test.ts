/** Each part dies in turn, as a process of its own, and results.csv must not show it. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import fc from 'fast-check';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';

import { loadScan } from '../../app/input/scan-file.js';
import { runScan } from '../../app/run/run.js';
import { threadTransport } from '../../app/run/threads.js';
import { threadPool } from '../../worker/pool.js';
import { startBroker, streamsOn } from './broker.mjs';
import { Cluster, resultsIn, runAlone, SCAN } from './cluster.mjs';
import { LANDAU, start, succeeded } from './processes.mjs';
import { joinRun } from './raw-worker.js';

// The tests run side by side, since some spend most of their time waiting for a silent worker.
// So each takes as long as all of them together, which is minutes on a loaded machine.
vi.setConfig({ testTimeout: 400_000 });

const root = mkdtempSync(join(tmpdir(), 'landau-faults-'));
const scratch = () => mkdtempSync(join(root, 'run-'));
const clusters: Cluster[] = [];
let expected: string;

beforeAll(async () => void (expected = await runAlone([SCAN], scratch())));
afterAll(async () => {
  await Promise.all(clusters.map((cluster) => cluster.stop().then(cluster.broker.remove)));
  rmSync(root, { recursive: true });
});

/** A run on one worker, with its first result stored. */
async function underWay(scan = [SCAN]) {
  const cluster = await Cluster.around(await startBroker(), scan, scratch());
  clusters.push(cluster);
  cluster.startWorker();
  await cluster.startCoordinator().log.when({ msg: 'stored' });
  return cluster;
}

async function restartBroker({ broker, coordinator }: Cluster, options = {}) {
  const queueIsBack = coordinator.log.next({ msg: 'broker', connected: true });
  await Promise.all([broker.restart(options), queueIsBack]);
}

/** Each leaves the cluster with one live worker, which is the last. */
const FAULTS = {
  async 'a worker killed'(cluster) {
    await cluster.workers.at(-1).stop('SIGKILL');
    cluster.startWorker();
  },
  async 'a worker told to stop'(cluster) {
    expect(await cluster.workers.at(-1).stop('SIGTERM')).toBe(0);
    cluster.startWorker();
  },
  async 'a worker frozen and woken late'({ workers, coordinator }) {
    const worker = workers.at(-1);
    const givenUp = coordinator.log.next({ msg: 'left', worker: worker.name });
    worker.signal('SIGSTOP');
    expect((await givenUp).reason).toMatch(/silent/);
    worker.signal('SIGCONT');
  },
  async 'the coordinator killed and started again'(cluster) {
    await cluster.coordinator.stop('SIGKILL');
    cluster.startCoordinator();
  },
  'the broker restarted': (cluster) => restartBroker(cluster),
  'the broker restarted with its store wiped': (cluster) => restartBroker(cluster, { wipe: true }),
  async 'results sent twice and out of order'({ broker, address, workers }) {
    // The real worker would empty the queue in the meantime. It has one request out at most.
    workers.at(-1).signal('SIGSTOP');
    const [raw, pool] = [await joinRun(broker, address), threadPool(1)];
    const tickets = [await raw.take(), await raw.take(), await raw.take()];
    for (const { name, task } of tickets.reverse()) {
      const { result } = await pool.run(task);
      await raw.submit(name, result);
      expect(await raw.submit(name, result)).toBe('duplicate');
    }
    raw.leave();
    workers.at(-1).signal('SIGCONT');
    await pool.close();
  },
};

async function runThrough(faults: string[], scan = [SCAN]) {
  const cluster = await underWay(scan);
  for (const name of faults) {
    await FAULTS[name](cluster);
    // This also fails the test if the run was over before the fault.
    await cluster.coordinator.log.next({ msg: 'stored', worker: cluster.workers.at(-1).name });
  }
  const results = await cluster.results();
  expect(cluster.coordinator.log.all({ msg: 'failed' })).toEqual([]);
  expect(await streamsOn(cluster.broker)).toEqual([]);
  return results;
}

const names = Object.keys(FAULTS);

it.concurrent('gives the bytes of `landau run` after all faults, in a random order', async () => {
  const [faults] = fc.sample(fc.shuffledSubarray(names, { minLength: names.length }), 1);
  const longer = [SCAN, '--lmax', '60000'];
  const results = await Promise.all([runThrough(faults, longer), runAlone(longer, scratch())]);
  expect(results[0]).toBe(results[1]);
});

it.concurrent.each(names)('gives them after %s', async (name) => {
  expect(await runThrough([name])).toBe(expected);
});

it.concurrent('passes a run from the cluster to one machine, and back', async () => {
  const cluster = await underWay();
  const { directory } = cluster;
  expect(await cluster.coordinator.stop('SIGINT')).toBe(130);
  expect(cluster.coordinator.text()).toContain(`landau resume ${directory}`);
  expect(await streamsOn(cluster.broker)).toEqual([]);
  await succeeded(start([...LANDAU, 'resume', directory]));
  expect(resultsIn(directory)).toBe(expected);

  cluster.directory = scratch();
  await runInPart(cluster.directory);
  const { progress } = await cluster.startCoordinator().log.when({ msg: 'progress' });
  expect(progress).toBeGreaterThan(0);
  expect(progress).toBeLessThan(1);
  expect(await cluster.results()).toBe(expected);
});

/** What `landau run` does, up to its third result. */
async function runInPart(directory: string) {
  const stopper = new AbortController();
  let stored = 0;
  const run = runScan(await loadScan(SCAN), directory, {
    transport: () => threadTransport(1),
    signal: stopper.signal,
    observe: ({ type }) => type === 'stored' && ++stored === 3 && stopper.abort('enough'),
  });
  await expect(run).rejects.toBe('enough');
}
