import { Counter, Gauge, Histogram, exponentialBuckets, type Registry } from 'prom-client';
import type { Observer } from '../schedule/events.js';

/** What becomes of the tasks. These count from the start of this process. */
export function measureTasks(registry: Registry): Observer {
  const registers = [registry];
  const gauge = (name: string, help: string): Gauge => new Gauge({ name, help, registers });
  const counter = (name: string, help: string): Counter => new Counter({ name, help, registers });

  const queued = gauge('landau_tasks_queued', 'Tasks that wait for a worker.');
  const inFlight = gauge('landau_tasks_in_flight', 'Tasks that a worker holds.');
  const stored = counter('landau_tasks_stored_total', 'Tasks whose result is on disk.');
  const retried = counter('landau_tasks_retried_total', 'Tasks that were issued again.');
  const failed = counter('landau_tasks_failed_total', 'Attempts at a task that ended in an error.');
  const duplicate = counter('landau_tasks_duplicate_total', 'Results that came a second time.');
  const refused = new Counter({
    name: 'landau_results_refused_total',
    help: 'Results that answered no task of this run, or had the wrong shape.',
    labelNames: ['reason'],
    registers,
  });
  const taskDuration = new Histogram({
    name: 'landau_task_duration_seconds',
    help: 'The time that a worker took to compute a task.',
    buckets: exponentialBuckets(1 / 64, 2, 14),
    registers,
  });
  const storeDuration = new Histogram({
    name: 'landau_store_duration_seconds',
    help: 'The time to make a result durable in the run directory.',
    buckets: exponentialBuckets(1 / 2048, 2, 16),
    registers,
  });
  const lastResult = gauge(
    'landau_last_result_timestamp_seconds',
    'When the last result was stored or, before the first, when the process started.',
  );

  // A rate misses the first step of a series that did not begin at zero.
  for (const reason of ['stray', 'malformed']) refused.inc({ reason }, 0);
  lastResult.setToCurrentTime();

  return (event) => {
    switch (event.type) {
      case 'progress':
        queued.set(event.queued);
        inFlight.set(event.inFlight);
        break;
      case 'stored':
        stored.inc();
        taskDuration.observe(event.seconds);
        storeDuration.observe(event.storeSeconds);
        lastResult.setToCurrentTime();
        break;
      case 'retried':
        retried.inc();
        break;
      case 'failed':
        failed.inc();
        break;
      case 'dropped':
        if (event.reason === 'duplicate') duplicate.inc();
        else refused.inc({ reason: event.reason });
        break;
    }
  };
}
