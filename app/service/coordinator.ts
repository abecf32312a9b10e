import type { Listener } from '../../coordinator/cluster/service.js';
import { ClusterTransport, type ClusterSettings } from '../../coordinator/cluster/transport.js';
import { resumeCommand } from '../../coordinator/store/directory/resume-command.js';
import type { Scan } from '../../shared/scan/scan.js';
import { availableCpus } from '../../worker/cpus.js';
import { threadPool } from '../../worker/pool.js';
import { proveKernels } from '../../worker/proof.js';
import { interruptSignal } from '../run/interrupt.js';
import { collectLessOften } from '../run/heap.js';
import { planOf } from '../run/run.js';
import { runMonitored } from './monitor.js';
import { parseAddress } from './address.js';
import { readBrokerAccess } from './broker-access.js';
import { createLog, logRun } from './log.js';
import type { CoordinatorOptions } from './options.js';
import { readKeyPair, readListenerToken } from './secrets.js';
import { VERSION } from './version.js';

export async function runCoordinator(
  scan: Scan,
  directory: string,
  options: CoordinatorOptions,
): Promise<void> {
  const settings: ClusterSettings = {
    version: VERSION,
    listener: await listenerOf(options),
    broker: await readBrokerAccess(options),
    queue: options.queue,
  };
  collectLessOften();
  const log = createLog('coordinator', options.logLevel);
  // Before the handler of Ctrl-C, which could not run until the planning is over.
  const plan = planOf(scan);
  const signal = interruptSignal(
    `The work done so far is stored. To continue: the same command, or ${resumeCommand(directory)}`,
  );
  const { path, notes, lingering } = await runMonitored(scan, directory, {
    plan,
    signal,
    reuse: options.reuse,
    observe: logRun(log),
    monitor: options,
    announce: (message) => {
      log.info(message);
    },
    notify: (message) => {
      log.warn(message);
    },
    transport: async ({ seconds }) => {
      const { queue, broker } = settings;
      const about = { release: VERSION.release, directory, queue, nats: broker.servers };
      log.info({ ...about, audit: options.audit, cpuSeconds: seconds }, 'starting');
      return ClusterTransport.listen({ ...settings, audit: await auditOf(options) });
    },
  });
  for (const note of notes) log.warn(note);
  log.info({ results: path }, 'finished');
  await lingering;
}

async function auditOf({ audit: fraction }: CoordinatorOptions): Promise<ClusterSettings['audit']> {
  if (!fraction) return undefined;
  const referee = threadPool(availableCpus());
  await proveKernels(referee);
  return { fraction, referee };
}

async function listenerOf(options: CoordinatorOptions): Promise<Listener> {
  const address = parseAddress(options.listen, '--listen');
  const token = await readListenerToken('--listen', address, options);
  return { ...address, token, tls: await readKeyPair('--tls', options.tlsCert, options.tlsKey) };
}
