/** `production --case a-2` on a worker of 8 threads, on loopback and behind 100 ms of round trip. */
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { Cluster } from '../cluster/cluster.mjs';
import { succeeded } from '../cluster/processes.mjs';
import { startRelay } from '../cluster/relay.mjs';
import { withBroker } from './cluster.mjs';
import { METERED, show, times } from './meter.mjs';

const SCAN = ['production', '--case', 'a-2'];

function runBehind(roundTripMs) {
  return withBroker(async (broker, folder) => {
    const cluster = await Cluster.around(broker, SCAN, join(folder, 'run'));
    const relays = await Promise.all(
      [cluster.address, broker.url].map((target) => startRelay(target, { roundTripMs })),
    );
    try {
      const began = performance.now();
      const { log } = cluster.startCoordinator();
      const links = ['--coordinator', relays[0].address, '--nats', relays[1].address];
      const worker = cluster.startWorker(
        [...links, '--threads', 8, '--exit-when-idle'],
        {},
        METERED,
      );
      const results = await cluster.results();
      const wall = (performance.now() - began) / 1000;
      await succeeded(worker);
      const { all: cpu, megabytes } = await worker.log.when({ msg: 'cpu' });
      const [computed, stored] = [worker.log.all({ msg: 'computed' }), log.all({ msg: 'stored' })];
      const tasks = `${computed.length} tasks computed, ${stored.length} stored`;
      return { wall, cpu, megabytes, results, tasks };
    } finally {
      for (const relay of relays) relay.close();
      await cluster.stop();
    }
  });
}

export async function farWorker() {
  const [near, far] = [await runBehind(0), await runBehind(100)];
  assert(far.results === near.results, 'the far worker gave other bytes');
  show('production --case a-2, a worker on loopback', near, near.tasks);
  show('the same behind 100 ms', far, `${far.tasks}, ${times(far.cpu / near.cpu)} the CPU time`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await farWorker();
