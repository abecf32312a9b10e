/** The two commands as an operator meets them: flags, variables, secrets and logs. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

import { describe, expect, it, onTestFinished } from 'vitest';

import { scratch } from '../support/scratch.js';
import { startBroker } from './broker.mjs';
import { selfSigned, write } from './certificates.js';
import { Cluster, runAlone } from './cluster.mjs';
import { operatorMode } from './nats-creds.js';
import { freePort, LANDAU, start } from './processes.mjs';

const TOKEN = 'token-5f0c2a';
const PASSWORD = 'password-91be07';

const smallScan = () => write('scan.yaml', 'mu: 1.75\nr: [0.5, 30]\nq: [0, 10]\n');

async function createCluster(scan: string[], brokerOptions = {}) {
  const directory = scratch();
  const broker = await startBroker(brokerOptions);
  const cluster = await Cluster.around(broker, scan, directory);
  onTestFinished(() => cluster.stop().then(() => broker.remove()));
  return cluster;
}

it('runs with TLS, a token and credentials, turns away who lacks one, and shows no secret', async () => {
  const { cert, key } = await selfSigned();
  const cluster = await createCluster([smallScan()], {
    files: [cert, key],
    config: `authorization { user: ops, password: "${PASSWORD}" }
      tls { cert_file: "${cert}", key_file: "${key}", ca_file: "${cert}", verify: true }`,
  });
  const env = {
    LANDAU_TOKEN: TOKEN,
    LANDAU_NATS_USER: 'ops',
    LANDAU_NATS_PASSWORD: PASSWORD,
    LANDAU_NATS_CA: cert,
    LANDAU_NATS_CERT: cert,
    LANDAU_NATS_KEY: key,
    LANDAU_TLS_CA: cert,
    LANDAU_LOG_LEVEL: 'debug',
  };
  const coordinator = cluster.startCoordinator(['--tls-cert', cert, '--tls-key', key], env);
  await coordinator.log.when({ msg: 'broker', connected: true });

  const { cert: stranger } = await selfSigned();
  for (const [wrong, message] of [
    [{ LANDAU_TOKEN: `${TOKEN}x` }, /refused the token/],
    [{ LANDAU_TLS_CA: stranger }, /coordinator .* failed the TLS handshake/],
    [{ LANDAU_NATS_CA: stranger }, /broker .* failed the TLS handshake/],
    [{ LANDAU_NATS_PASSWORD: `${PASSWORD}x` }, /refused the credentials/],
  ] as const) {
    const worker = cluster.startWorker([], { ...env, ...wrong });
    expect(await worker.exited).toBe(1);
    expect(worker.text()).toMatch(message);
  }

  const url = cluster.broker.url.replace('nats://', `tls://ops:${PASSWORD}@`);
  const flags = ['--nats', url, '--token-file', write('token', `${TOKEN}\r\n`), '--exit-when-idle'];
  const unset = { LANDAU_TOKEN: '', LANDAU_NATS_USER: '', LANDAU_NATS_PASSWORD: '' };
  const worker = cluster.startWorker(flags, { ...env, ...unset });
  expect(await cluster.results()).toBe(await runAlone(cluster.scan, scratch()));
  expect(await worker.exited).toBe(0);

  const { directory } = cluster;
  const files = readdirSync(directory).map((name) => readFileSync(join(directory, name), 'latin1'));
  const shown = [...files, ...[coordinator, ...cluster.workers].map((child) => child.text())];
  expect(shown.join()).not.toMatch(new RegExp(`${TOKEN}|${PASSWORD}|PRIVATE KEY`));

  const story = (child) => child.log.all({ task: '0.0' }).map(({ msg }) => msg);
  expect(story(coordinator)).toEqual(['issued', 'started', 'stored']);
  expect(story(worker)).toEqual(['started', 'computed', 'answered']);
  expect([coordinator, worker].flatMap(({ log }) => log.all(({ text }) => text))).toEqual([]);
});

const { config: operatorConfig, creds } = operatorMode();

it.each([
  ['a token', `authorization { token: "${PASSWORD}" }`, () => ({ LANDAU_NATS_TOKEN: PASSWORD })],
  ['a credentials file', operatorConfig, () => ({ LANDAU_NATS_CREDS: write('user.creds', creds) })],
])('logs in to the broker with %s', async (_, config, login) => {
  const cluster = await createCluster([smallScan()], { config });
  cluster.startWorker([], login());
  expect(await cluster.startCoordinator([], login()).exited).toBe(0);
});

it('trusts no certificate that names another host', async () => {
  const { cert, key } = await selfSigned(['localhost', 'landau']);
  const config = `tls { cert_file: "${cert}", key_file: "${key}" }`;
  const cluster = await createCluster([smallScan()], { files: [cert, key], config });
  const misled = cluster.startCoordinator(['--nats-ca', cert]);
  expect(await misled.exited).toBe(1);
  expect(misled.text()).toMatch(/broker .* does not match/);

  await cluster.broker.stop();
  cluster.startCoordinator(['--tls-cert', cert, '--tls-key', key]);
  const worker = cluster.startWorker(['--tls-ca', cert]);
  expect(await worker.exited).toBe(1);
  expect(worker.text()).toMatch(/coordinator .* does not match/);
});

it('computes every method as `landau run` does, on one worker that stays', async () => {
  const scan = write('scan.yaml', 'mu: 1.75\nr: [-3, 0.5]\nq: 0\n');
  const cluster = await createCluster([]);
  cluster.startWorker();
  for (const method of [['truncated', '--lmax', '50'], ['integral'], ['digamma']]) {
    Object.assign(cluster, { scan: [scan, '--method', ...method], directory: scratch() });
    cluster.startCoordinator();
    const expected = await runAlone(cluster.scan, scratch());
    expect(await cluster.results()).toBe(expected);
  }
});

describe('bad input exits 2 before anything is begun', () => {
  it.each([
    ['coordinator --listen 0.0.0.0:0', {}, /needs a token/],
    ['coordinator', { LANDAU_LISTEN: '[::]:0', LANDAU_INSECURE: 'false' }, /needs a token/],
    ['coordinator', { LANDAU_INSECURE: 'perhaps' }, /LANDAU_INSECURE must be true or false/],
    ['coordinator --listen head', {}, /--listen must be HOST:PORT/],
    ['coordinator --tls-cert cert.pem', {}, /give both --tls-cert and --tls-key/],
    ['coordinator --audit 5', {}, /--audit must be from 0 to 1/],
    ['worker --queue a.>', {}, /--queue takes/],
    ['worker --token-file missing', {}, /--token-file missing: there is no such file/],
    [`worker --nats http://ops:${PASSWORD}@127.0.0.1`, {}, /--nats must be nats:/],
    ['worker', { LANDAU_TOKEN: `${TOKEN}\nmore` }, /must be one line/],
  ])('%s %o', async (line, env, message) => {
    const [args, out] = [line.split(' '), join(scratch(), 'run')];
    if (args[0] === 'coordinator') args.push(smallScan(), '--out', out);
    const unused = `127.0.0.1:${await freePort()}`;
    const links = { LANDAU_NATS: unused, LANDAU_COORDINATOR: unused, LANDAU_LISTEN: unused };
    const child = start([...LANDAU, ...args], { ...links, ...env });
    onTestFinished(() => child.stop());
    expect(await child.exited).toBe(2);
    expect(child.text()).toMatch(message);
    expect(child.text()).not.toMatch(new RegExp(`${TOKEN}|${PASSWORD}`));
    expect(existsSync(out)).toBe(false);
  });
});

it('says so when its port is taken', async () => {
  const cluster = await createCluster([smallScan()]);
  const coordinator = cluster.startCoordinator(['--listen', new URL(cluster.broker.url).host]);
  expect(await coordinator.exited).toBe(1);
  expect(coordinator.text()).toMatch(/cannot listen on .*EADDRINUSE/);
});
