/** The metrics of a run, made from its events. docs/metrics.md lists them. */
import { Gauge, type Registry } from 'prom-client';
import type { Observer } from '../schedule/events.js';
import type { OutcomeTable } from '../store/outcome-table.js';
import { measureAccuracy, type CaseSize } from './accuracy.js';
import { measureFaults } from './faults.js';
import { measureProgress } from './progress.js';
import { measureTasks } from './tasks.js';
import { measureWorkers } from './workers.js';

const STATES = ['starting', 'running', 'finished', 'failed'] as const;
type State = (typeof STATES)[number];

export interface RunMetrics {
  readonly observe: Observer;
  /** Takes in the points that were finished before a resume, or that an audit has left standing. */
  recall(table: OutcomeTable): void;
  hasBegun(): boolean;
  end(state: 'finished' | 'failed'): void;
  /** Why the run cannot hand out work, if it cannot. */
  readonly obstacle: () => string | undefined;
}

export function measureRun(registry: Registry, cases: readonly CaseSize[]): RunMetrics {
  const parts = [
    measureProgress(registry),
    measureTasks(registry),
    measureWorkers(registry),
    measureFaults(registry),
  ];
  const tally = measureAccuracy(registry, cases);
  let state: State = 'starting';
  /** Stays undefined in a run on local threads, which has no broker. */
  let brokerConnected: boolean | undefined;

  new Gauge({
    name: 'landau_run_state',
    help: '1 for the state that the run is in, and 0 for the others.',
    labelNames: ['state'],
    registers: [registry],
    collect(): void {
      for (const each of STATES) this.set({ state: each }, Number(each === state));
    },
  });
  new Gauge({
    name: 'landau_broker_connected',
    help: '1 while the coordinator is connected to NATS, else 0.',
    registers: [registry],
    collect(): void {
      if (brokerConnected === undefined) this.remove();
      else this.set(Number(brokerConnected));
    },
  });

  return {
    observe(event): void {
      if (event.type === 'progress' && state === 'starting') state = 'running';
      if (event.type === 'finished') tally.add(event.outcomes);
      if (event.type === 'faulty' && event.recomputed > 0) tally.clear();
      if (event.type === 'listening') brokerConnected ??= false;
      if (event.type === 'broker') brokerConnected = event.connected;
      for (const observe of parts) observe(event);
    },
    recall(table): void {
      tally.add(table, table.done);
    },
    hasBegun: () => state !== 'starting',
    end(last): void {
      state = last;
    },
    obstacle(): string | undefined {
      if (state === 'finished') return undefined;
      if (state === 'failed') return 'the run has failed';
      if (brokerConnected === false) return 'not connected to the broker';
      return state === 'starting' ? 'the run is starting' : undefined;
    },
  };
}
