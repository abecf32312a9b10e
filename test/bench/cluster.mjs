/**
 * What a cluster costs beside `landau run`, and how much one coordinator can take. Alone:
 *
 *     node test/bench/cluster.mjs [SCAN [flags that override it]]
 */
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { startBroker } from '../cluster/broker.mjs';
import { Cluster, runAlone } from '../cluster/cluster.mjs';
import { start, succeeded } from '../cluster/processes.mjs';
import { METERED } from './meter.mjs';

const beside = (file) => fileURLToPath(new URL(file, import.meta.url));

async function timed(work) {
  const began = performance.now();
  return { value: await work(), seconds: (performance.now() - began) / 1000 };
}

export async function withBroker(work) {
  const folder = mkdtempSync(join(tmpdir(), 'landau-bench-'));
  const broker = await startBroker();
  try {
    return await work(broker, folder);
  } finally {
    await broker.remove();
    rmSync(folder, { recursive: true });
  }
}

/**
 * Runs the scan alone, then through a coordinator and one worker with all the CPUs. `scan` is a
 * name or a path, then any flags. Times are in seconds, and each is that of whole processes.
 */
export function measureCluster(scan) {
  return withBroker(async (broker, folder) => {
    const alone = await timed(() => runAlone(scan, join(folder, 'alone')));
    const cluster = await Cluster.around(broker, scan, join(folder, 'cluster'));
    const together = await timed(() => {
      cluster.startCoordinator([], {}, METERED);
      cluster.startWorker(['--threads', availableParallelism(), '--exit-when-idle'], {}, METERED);
      return cluster.results();
    });
    assert(together.value === alone.value, 'the cluster gave other bytes than `landau run`');

    const { coordinator, workers } = cluster;
    await succeeded(workers[0]);
    const { all: coordinatorCpu, feeding: feedingCpu } = await coordinator.log.when({ msg: 'cpu' });
    const { all: workerCpu } = await workers[0].log.when({ msg: 'cpu' });
    return {
      tasks: coordinator.log.all({ msg: 'stored' }).length,
      aloneSeconds: alone.seconds,
      clusterSeconds: together.seconds,
      ratio: together.seconds / alone.seconds,
      coordinatorCpu,
      /** The part of it between the first task's start and the last result. */
      feedingCpu,
      workerCpu,
      share: coordinatorCpu / (coordinatorCpu + workerCpu),
      feedingShare: feedingCpu / (coordinatorCpu + workerCpu),
      /** So many cores on this scan would keep one core of the coordinator busy. */
      coresFed: workerCpu / feedingCpu,
    };
  });
}

/** Small results stored durably each second. The workers and the broker share the machine. */
export function measureThroughput({ workers = 200, results = 20_000 } = {}) {
  return withBroker(async (broker, folder) => {
    const node = (file, ...args) => start([process.execPath, beside(file), ...args]);
    const server = new URL(broker.url).host;
    const coordinator = node('small-results.mjs', join(folder, 'run'), server, workers, results);
    const { address } = await coordinator.log.when({ msg: 'listening' });
    const simulated = node('simulated-workers.mjs', workers, server, address);
    await succeeded(coordinator).finally(() => simulated.stop());
    const { perSecond, cpuSecondsEach } = await coordinator.log.when({ msg: 'measured' });
    return { workers, results, perSecond, cpuSecondsEach };
  });
}

export function describeCluster(run, throughput) {
  const seconds = (value) => `${value.toFixed(2)} s`;
  const percent = (value) => `${(100 * value).toFixed(1)}%`;
  const { workers, perSecond, cpuSecondsEach } = throughput;
  return [
    `landau run            ${seconds(run.aloneSeconds)}`,
    `cluster               ${seconds(run.clusterSeconds)}, ${run.ratio.toFixed(3)} times as long, ${run.tasks} tasks`,
    `worker CPU            ${seconds(run.workerCpu)}`,
    `coordinator CPU       ${seconds(run.coordinatorCpu)}, ${percent(run.share)} of both`,
    `  while tasks are out ${seconds(run.feedingCpu)}, ${percent(run.feedingShare)}, so it can feed ${Math.round(run.coresFed)} cores`,
    `small results         ${Math.round(perSecond)} a second from ${workers} workers, ${(1000 * cpuSecondsEach).toFixed(2)} ms of coordinator CPU each`,
  ].join('\n');
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const scan = process.argv.length > 2 ? process.argv.slice(2) : ['production'];
  console.log(describeCluster(await measureCluster(scan), await measureThroughput()));
}
