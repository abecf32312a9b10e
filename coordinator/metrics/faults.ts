import { Counter, Gauge, type Registry } from 'prom-client';

import type { Observer } from '../schedule/events.js';

/** Tasks that kill their workers, and workers that compute wrongly. */
export function measureFaults(registry: Registry): Observer {
  const registers = [registry];
  const suspected = new Counter({
    name: 'landau_tasks_suspected_total',
    help: 'Tasks that are tried alone, since workers died with them in hand.',
    registers,
  });
  const kills = new Counter({
    name: 'landau_task_kills_total',
    help: 'Workers that died promptly of a task that they computed alone.',
    registers,
  });
  const audits = new Counter({
    name: 'landau_audits_total',
    help: 'Tasks that were computed more than once for an audit, by whether all results agreed.',
    labelNames: ['outcome'],
    registers,
  });
  const faulty = new Gauge({
    name: 'landau_workers_faulty',
    help: 'Workers that this run refuses, since they computed wrongly.',
    registers,
  });
  for (const outcome of ['agreed', 'mismatch']) audits.inc({ outcome }, 0);

  return (event) => {
    if (event.type === 'suspected') suspected.inc();
    if (event.type === 'killed') kills.inc();
    if (event.type === 'faulty') faulty.inc();
    if (event.type !== 'audited') return;
    audits.inc({ outcome: event.wrong.length > 0 ? 'mismatch' : 'agreed' });
  };
}
