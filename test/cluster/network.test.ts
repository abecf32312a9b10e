/** Real processes behind a bad network, on a bad broker, or gone bad themselves. They mostly wait. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';

import { hasBrokerFrom, startBroker, streamsOn } from './broker.mjs';
import { Cluster, runAlone } from './cluster.mjs';
import { freePort, LANDAU } from './processes.mjs';
import { startRelay } from './relay.mjs';

// The tests run side by side, so each takes as long as all of them together.
vi.setConfig({ testTimeout: 400_000, maxConcurrency: 20 });

const root = mkdtempSync(join(tmpdir(), 'landau-network-'));
const scratch = () => mkdtempSync(join(root, 'run-'));
const cleanUps: (() => unknown)[] = [];

function scanFile(text: string) {
  const path = join(scratch(), 'scan.yaml');
  writeFileSync(path, text);
  return [path];
}

/** Dozens of short tasks, in blocks of one task and of several. */
const SCAN = scanFile(`
lmax: 3000
mu: [1.75, 2, 3, 4, 5, 6, 8, 10, 12, 14, 16, 17.5]
r: { from: -2, to: 350, count: 12 }
q: [0, 30, 60]
`);
let expected: string;

beforeAll(async () => void (expected = await runAlone(SCAN, scratch())));
afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
  rmSync(root, { recursive: true });
});

async function ownBroker(options = {}) {
  const broker = await startBroker(options);
  cleanUps.push(broker.remove);
  return broker;
}

async function ownRelay(target: string, options = {}) {
  const relay = await startRelay(target, options);
  cleanUps.push(relay.close);
  return relay;
}

async function ownCluster(scan = SCAN, broker = undefined) {
  const cluster = await Cluster.around(broker ?? (await ownBroker()), scan, scratch());
  cleanUps.push(() => cluster.stop());
  return cluster;
}

function startSabotaged(cluster: Cluster, fault: object, flags = []) {
  const hook = fileURLToPath(new URL('sabotage.mjs', import.meta.url));
  return cluster.startWorker(flags, fault, [LANDAU[0], '--import', hook, LANDAU[1]]);
}

async function metricsOf({ log }) {
  const { msg } = await log.when(({ msg }) => msg?.startsWith('Metrics are at'));
  return (await fetch(msg.split(' ').at(-1))).text();
}
const WITH_METRICS = ['--metrics', '0', '--metrics-linger', '3600'];

describe.concurrent('a worker computes each task once, and is never given up,', () => {
  async function runBehind(link: object, scan: string[], threads: number) {
    const cluster = await ownCluster(scan);
    const relays = [
      await ownRelay(cluster.address, link),
      await ownRelay(cluster.broker.url, link),
    ];
    const { log } = cluster.startCoordinator();
    const links = ['--coordinator', relays[0].address, '--nats', relays[1].address];
    const worker = cluster.startWorker([...links, '--threads', threads, '--exit-when-idle']);
    const results = await cluster.results();
    expect(await worker.exited).toBe(0);
    expect(log.all(({ msg }) => ['retried', 'left', 'dropped'].includes(msg))).toEqual([]);
    expect(worker.log.all({ msg: 'started' })).toHaveLength(log.all({ msg: 'stored' }).length);
    return { results, log };
  }

  it('behind 200 ms of round trip', async () => {
    expect((await runBehind({ roundTripMs: 200 }, SCAN, 4)).results).toBe(expected);
  });

  it('on a link where one result outlasts every timeout', async () => {
    // Each integral has 72 bytes, so these take 24 s, and the next task's start waits behind them.
    const slow = scanFile('mu: 1\nr: [{ from: -9, to: 0.5, count: 500 }, 2]\nq: 1\nlmax: 100');
    const { results, log } = await runBehind({ bitsPerSecond: 12_000 }, slow, 1);
    expect(results).toBe(await runAlone(slow, scratch()));
    const [started, stored] = ['started', 'stored'].map((msg) => log.all({ msg }));
    expect(started.length).toBeGreaterThan(1);
    expect(Date.parse(stored.at(-1).time) - Date.parse(started[0].time)).toBeGreaterThan(20_000);
  });
});

describe.concurrent('a broker', () => {
  it.runIf(hasBrokerFrom(10))('of three servers may lose the one with the stream', async () => {
    const ports = [await freePort(), await freePort(), await freePort()];
    const routes = ports.map((port) => `"nats://127.0.0.1:${port}"`).join();
    const servers = await Promise.all(
      ports.map((port, index) => {
        const cluster = `cluster { name: c, listen: "127.0.0.1:${port}", routes: [${routes}] }`;
        return ownBroker({ config: `server_name: s${index}\n${cluster}` });
      }),
    );
    const cluster = await ownCluster(SCAN, { url: servers.map(({ url }) => url).join() });
    const { log } = cluster.startCoordinator();
    await log.when({ msg: 'broker', connected: true });
    const host = Number((await streamsOn(servers[0]))[0].cluster.leader.slice(1));
    // This worker knows of the other servers only from the one that dies.
    const worker = cluster.startWorker(['--nats', servers[host].url]);
    await log.when({ msg: 'stored' });
    worker.signal('SIGSTOP');
    await servers[host].stop();
    worker.signal('SIGCONT');
    expect(await cluster.results()).toBe(expected);
    expect(log.all({ msg: 'broker', connected: true }).length).toBeGreaterThan(1);
  });

  it('that is frozen is left with no open socket, and serves the run once it thaws', async () => {
    const cluster = await ownCluster();
    const relay = await ownRelay(cluster.broker.url);
    relay.frozen = true;
    cluster.startCoordinator(['--nats', relay.address]);
    cluster.startWorker(['--nats', relay.address]);
    // Each of the two dials again only when it has given up on the last.
    await relay.events.when({ type: 'opened' }, 6);
    await relay.events.when({ type: 'closed' }, 4);
    relay.frozen = false;
    expect(await cluster.results()).toBe(expected);
  });

  it.each([
    ['with no JetStream', { jetstream: false }, /no JetStream.*--jetstream/],
    ['with no room', { limits: 'max_mem: 0, max_file: 0' }, /no room.*max_mem or max_file/],
  ])('%s ends the coordinator with the cure', async (_, options, message) => {
    const coordinator = (await ownCluster(SCAN, await ownBroker(options))).startCoordinator();
    expect(await coordinator.exited).toBe(1);
    expect(coordinator.log.entries.at(-1).text).toMatch(message);
  });
});

describe.concurrent('workers that die', () => {
  it('of one task stop the run with its name, once the rest is done', async () => {
    const cluster = await ownCluster();
    const coordinator = cluster.startCoordinator(WITH_METRICS);
    const end = coordinator.log.when(({ msg }) => msg?.startsWith('The run has failed'));
    let deaths = 0;
    const life = () => startSabotaged(cluster, { DIE_AT: '1.0' }, ['--threads', 2]).exited;
    while ((await Promise.race([end, life()])) === 'SIGKILL') deaths++;
    expect((await end).msg).toMatch(/task 1\.0 kills its workers.*memory/);
    expect(deaths).toBeLessThan(12);
    expect(await metricsOf(coordinator)).toMatch(/^landau_task_kills_total 3$/m);
    const last = cluster.workers.findLast(({ log }) => log.all({ task: '1.0' }).length > 0);
    const count = (msg) => last.log.all((line) => line.msg === msg && line.task !== '1.0').length;
    expect(count('started')).toBe(count('computed'));
    expect(await coordinator.stop('SIGTERM')).toBe(1);
  });

  it('of any task stop nothing', async () => {
    const cluster = await ownCluster(scanFile('mu: 1\nr: 0.5\nq: 1'));
    const { log } = cluster.startCoordinator();
    for (let i = 0; i < 6; i++) await startSabotaged(cluster, { DIE_AT: 'any' }).exited;
    cluster.startWorker();
    await cluster.results();
    expect(log.all({ msg: 'suspected' })).toHaveLength(1);
    expect(log.all({ msg: 'killed' })).toEqual([]);
  });
});

it.concurrent('a worker that miscomputes the known tasks never calls the coordinator', async () => {
  const worker = startSabotaged(await ownCluster(SCAN, { url: `127.0.0.1:${await freePort()}` }), {
    MISCOMPUTE: 1,
  });
  expect(await worker.exited).toBe(1);
  expect(worker.text()).toMatch(/wrong bits for a known task/);
  expect(worker.log.all({ msg: 'coordinator' })).toEqual([]);
});

describe.concurrent('under --audit 0.05, the bytes are those of a clean run', () => {
  const AUDIT = ['--audit', '0.05'];

  it('beside a worker that flips a bit in each result', async () => {
    const cluster = await ownCluster();
    const coordinator = cluster.startCoordinator([...AUDIT, ...WITH_METRICS]);
    const bad = startSabotaged(cluster, { FLIP_FROM: 1 });
    await coordinator.log.when({ msg: 'started' });
    cluster.startWorker();
    expect(await bad.exited).toBe(1);
    expect(bad.text()).toMatch(/an audit found that w0 computes wrongly/);
    await coordinator.log.when({ msg: 'finished' });
    const metrics = await metricsOf(coordinator);
    expect(metrics).toMatch(/^landau_workers_faulty 1$/m);
    expect(metrics).toMatch(/^landau_audits_total\{outcome="mismatch"\} 1$/m);
    coordinator.signal('SIGTERM');
    expect(await cluster.results()).toBe(expected);
    expect(coordinator.log.all({ msg: 'stored', worker: 'w0' })).toEqual([]);
    expect(coordinator.log.all({ msg: 'refereeing' })).toHaveLength(1);
  });

  it('after one that went bad had its results stored, before a restart', async () => {
    const cluster = await ownCluster();
    const bad = startSabotaged(cluster, { FLIP_FROM: 2 });
    await cluster.startCoordinator(AUDIT).log.when({ msg: 'stored' }, 6);
    await cluster.coordinator.stop('SIGKILL');
    const { recomputed } = await cluster.startCoordinator(AUDIT).log.when({ msg: 'faulty' });
    expect(recomputed).toBeGreaterThan(0);
    expect(await bad.exited).toBe(1);

    await cluster.coordinator.stop('SIGKILL');
    cluster.startCoordinator(AUDIT);
    expect(await cluster.startWorker(['--name', bad.name]).exited).toBe(1);
    cluster.startWorker();
    expect(await cluster.results()).toBe(expected);
  });
});
