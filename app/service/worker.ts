import { hostname } from 'node:os';

import { InputError } from '../../shared/text/errors.js';
import { WorkerLoop, type WorkerSettings } from '../../worker/cluster/loop.js';
import { availableCpus } from '../../worker/cpus.js';
import { threadPool } from '../../worker/pool.js';
import { proveKernels } from '../../worker/proof.js';
import { onStopSignal } from '../run/interrupt.js';
import { monitorWorker } from './monitor.js';
import { parseAddress } from './address.js';
import { readBrokerAccess } from './broker-access.js';
import { createLog, logWorker } from './log.js';
import { DEFAULT_IDLE_SECONDS, type WorkerOptions } from './options.js';
import { readAuthority, readToken } from './secrets.js';
import { VERSION } from './version.js';

/** Resolves when the worker has stopped, on a signal or for lack of work. */
export async function runWorker(options: WorkerOptions): Promise<void> {
  const settings = await settingsOf(options);
  const threads = options.threads ?? availableCpus();
  const log = createLog('worker', options.logLevel);
  const monitor = await monitorWorker(options);
  const write = logWorker(log);
  const pool = threadPool(threads);
  const loop = new WorkerLoop(settings, pool, (event) => {
    write(event);
    monitor?.observe(event);
  });
  onStopSignal((signal) => {
    loop.stop(signal);
  });
  const { name, queue, coordinator, broker } = settings;
  const links = { coordinator: coordinator.address, nats: broker.servers, metrics: monitor?.url };
  log.info({ worker: name, release: VERSION.release, threads, queue, ...links }, 'starting');
  await proveKernels(pool)
    .then(() => loop.run())
    .finally(() => monitor?.close());
}

async function settingsOf(options: WorkerOptions): Promise<WorkerSettings> {
  const { host, port } = parseAddress(options.coordinator, '--coordinator');
  if (port === 0) throw new InputError('--coordinator needs the port that the coordinator logs.');
  const ca = await readAuthority('--tls-ca', options.tlsCa);
  const { exitWhenIdle } = options;
  return {
    version: VERSION,
    name: options.name ?? `${hostname()}-${process.pid}`,
    broker: await readBrokerAccess(options),
    queue: options.queue,
    coordinator: {
      address: `${host}:${port}`,
      token: await readToken(options.tokenFile),
      tls: options.tls || ca !== undefined ? { ca } : undefined,
    },
    idleSeconds: exitWhenIdle === true ? DEFAULT_IDLE_SECONDS : exitWhenIdle,
    oneRun: exitWhenIdle === true,
  };
}
