/**
 * Runs a broker, a coordinator and three workers, each in a network namespace of its own. It cuts
 * one link in mid-run, heals it, and compares results.csv with that of `landau run`.
 *
 *     node test/cluster/partition.mjs [worker | broker | coordinator]...
 *
 * It needs Linux, root and iproute2. The host's own network is not touched: even the bridge that
 * joins the namespaces lies in one of them.
 */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { whenReady } from './broker.mjs';
import { brokerBinary } from './nats-server/binary.mjs';
import { resultsIn, runAlone, SCAN } from './cluster.mjs';
import { LANDAU, start, succeeded } from './processes.mjs';

const HOSTS = ['broker', 'coordinator', 'worker', 'worker2', 'worker3'];
const GIVE_UP_MS = 180_000;

/** What the coordinator logs when it has noticed that a host's link is cut. */
const NOTICED = {
  worker: { msg: 'left', worker: 'worker' },
  broker: { msg: 'broker', connected: false },
  coordinator: { msg: 'left' },
};

const namespaceOf = (host) => `landau-${process.pid}-${host}`;
const addressOf = (host) => `10.77.0.${HOSTS.indexOf(host) + 1}`;
const ip = (host, words) => execFileSync('ip', ['-n', namespaceOf(host), ...words.split(' ')]);

function addNamespace(host) {
  execFileSync('ip', ['netns', 'add', namespaceOf(host)]);
  process.on('exit', () => execFileSync('ip', ['netns', 'delete', namespaceOf(host)]));
}

function buildNetwork() {
  addNamespace('switch');
  ip('switch', 'link add name hub up type bridge');
  for (const host of HOSTS) {
    addNamespace(host);
    ip('switch', `link add name to-${host} type veth peer name eth0 netns ${namespaceOf(host)}`);
    ip('switch', `link set dev to-${host} master hub up`);
    ip(host, `address add ${addressOf(host)}/24 dev eth0`);
    ip(host, 'link set dev eth0 up');
  }
}

/** Packets vanish, and neither end is told. */
async function runWithCut(cutHost, folder) {
  const env = {
    LANDAU_TOKEN: randomBytes(16).toString('hex'),
    LANDAU_NATS: `nats://${addressOf('broker')}:4222`,
    LANDAU_LISTEN: `${addressOf('coordinator')}:7420`,
    LANDAU_COORDINATOR: `${addressOf('coordinator')}:7420`,
    LANDAU_OUT: join(folder, cutHost),
    LANDAU_THREADS: '1',
  };
  const on = (host, ...command) =>
    start(['ip', 'netns', 'exec', namespaceOf(host), ...command], env);
  const broker = on('broker', brokerBinary(), '--jetstream', '--store_dir', join(folder, 'store'));
  await whenReady(broker);
  const workers = HOSTS.slice(2).map((host) => on(host, ...LANDAU, 'worker', '--name', host));
  for (const worker of workers) await worker.log.when({ msg: 'coordinator' });
  const coordinator = on('coordinator', ...LANDAU, 'coordinator', SCAN);

  const watchdog = setTimeout(() => {
    for (const child of [coordinator, ...workers]) console.error(`${child.text().slice(-3000)}\n`);
    assert.fail('the run is stuck');
  }, GIVE_UP_MS);

  await coordinator.log.when({ msg: 'stored' });
  await coordinator.log.next({ msg: 'started', worker: 'worker' });
  const noticed = coordinator.log.next(NOTICED[cutHost]);
  ip('switch', `link set dev to-${cutHost} nomaster`);
  const { reason } = await noticed;
  ip('switch', `link set dev to-${cutHost} master hub`);
  console.log(`Cut the ${cutHost}'s link, and healed it after: ${reason}`);

  await succeeded(coordinator);
  clearTimeout(watchdog);
  await Promise.all([broker, ...workers].map((child) => child.stop()));
  return resultsIn(env.LANDAU_OUT);
}

const cuts = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(NOTICED);
assert(
  cuts.every((host) => host in NOTICED),
  `choose from ${Object.keys(NOTICED).join(', ')}`,
);
assert(brokerBinary(), 'this script needs a nats-server binary');
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

const folder = mkdtempSync(join(tmpdir(), 'landau-partition-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
buildNetwork();
const expected = await runAlone([SCAN], join(folder, 'alone'));
for (const host of cuts) {
  assert((await runWithCut(host, folder)) === expected, 'results.csv differs');
  console.log('results.csv has the bytes of `landau run`.');
}
