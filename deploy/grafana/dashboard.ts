/** The source of dashboards/landau.json. `npm run dashboard` writes that file again. */
/* eslint-disable @typescript-eslint/no-deprecated -- the newer schema cannot be imported by older Grafanas */
import * as common from '@grafana/grafana-foundation-sdk/common';
import {
  DashboardBuilder,
  DashboardCursorSync,
  DatasourceVariableBuilder,
  MappingType,
  QueryVariableBuilder,
  RowBuilder,
  VariableRefresh,
  type Dashboard,
} from '@grafana/grafana-foundation-sdk/dashboard';
import { DATASOURCE, bars, colours, figure, graph } from './panels.js';

type Panels = Parameters<DashboardBuilder['withPanel']>[0][];

const of = (metric: string): string => `${metric}{instance="$run"}`;
const rate = (metric: string): string => `rate(${of(metric)}[$__rate_interval])`;
const quantiles = (histogram: string): Record<string, string> => ({
  median: `histogram_quantile(0.5, ${rate(`${histogram}_bucket`)})`,
  '99%': `histogram_quantile(0.99, ${rate(`${histogram}_bucket`)})`,
});

const howFar: Panels = [
  bars('Work done', 'percentunit', { done: of('landau_progress_ratio') })
    .max(1)
    .height(4)
    .span(6),
  figure('Points', 'locale', {
    done: of('landau_points_done'),
    planned: of('landau_points_planned'),
  }),
  figure('Landau levels', 'short', {
    done: of('landau_levels_done'),
    planned: of('landau_levels_planned'),
  }),
  figure('State', 'none', {
    state: ['running', 'finished', 'failed']
      .map((state, i) => `${i + 1} * sum(landau_run_state{instance="$run", state="${state}"})`)
      .join(' + '),
  }).mappings([
    {
      type: MappingType.ValueToText,
      options: {
        0: { text: 'starting' },
        1: { text: 'running', color: 'blue' },
        2: { text: 'finished', color: 'green' },
        3: { text: 'failed', color: 'red' },
      },
    },
  ]),
];

const whenDone: Panels = [
  figure('Time left', 's', { left: of('landau_time_left_seconds') }).height(6),
  figure('Expected end', 'dateTimeAsLocal', {
    end: `1000 * (time() + (${of('landau_time_left_seconds')} > 0))`,
  }).height(6),
  graph('Progress', 'percentunit', { done: of('landau_progress_ratio') })
    .max(1)
    .height(6)
    .span(12),
];

const stuck: Panels = [
  figure('Since the last result', 's', {
    age: `time() - ${of('landau_last_result_timestamp_seconds')}`,
  }).thresholds(colours('green', { value: 60, color: 'orange' }, { value: 300, color: 'red' })),
  figure('Live workers', 'none', { workers: of('landau_workers_live') }).thresholds(
    colours('red', { value: 1, color: 'green' }),
  ),
  figure('Broker', 'none', { connected: of('landau_broker_connected') })
    .noValue('not used')
    .mappings([
      {
        type: MappingType.ValueToText,
        options: { 0: { text: 'lost', color: 'red' }, 1: { text: 'connected', color: 'green' } },
      },
    ]),
  figure('Failed attempts', 'none', { failed: of('landau_tasks_failed_total') }).thresholds(
    colours('green', { value: 1, color: 'red' }),
  ),
  graph('Tasks', 'none', {
    queued: of('landau_tasks_queued'),
    'in flight': of('landau_tasks_in_flight'),
  }),
  graph('Tasks a second', 'ops', {
    stored: rate('landau_tasks_stored_total'),
    retried: rate('landau_tasks_retried_total'),
    duplicate: rate('landau_tasks_duplicate_total'),
    failed: rate('landau_tasks_failed_total'),
    '{{reason}}': rate('landau_results_refused_total'),
  }),
  graph('Time to store a result', 's', quantiles('landau_store_duration_seconds')).description(
    'A worker waits this long after each task. A slow file system shows here.',
  ),
];

const slowWorkers: Panels = [
  graph('Slowest workers: time taken over time planned', 'none', {
    '{{worker}}': `topk(10, ${rate('landau_compute_seconds_total')} / (${rate('landau_planned_seconds_total')} > 0))`,
  })
    .description('Tasks differ in size, so each is set against its plan. Higher is slower.')
    .span(12),
  graph('Least busy workers', 'percentunit', {
    '{{worker}}': `bottomk(10, avg_over_time(${of('landau_busy_ratio')}[$__rate_interval]))`,
  })
    .max(1)
    .span(12),
  graph('Threads', 'none', { live: of('landau_threads_live'), busy: of('landau_threads_busy') }),
  graph('Task duration', 's', quantiles('landau_task_duration_seconds')),
  graph("Coordinator's CPU", 'percentunit', {
    'of one core': rate('landau_process_cpu_seconds_total'),
  }).description('Near 100%, more workers will not help. In `landau run` it includes the threads.'),
];

const faults: Panels = [
  figure('Workers killed by a task', 'none', { kills: of('landau_task_kills_total') })
    .description('The log line `killed` names the task.')
    .thresholds(colours('green', { value: 1, color: 'orange' }, { value: 2, color: 'red' })),
  figure('Tasks tried alone', 'none', { tasks: of('landau_tasks_suspected_total') }),
  figure('Faulty workers', 'none', { workers: of('landau_workers_faulty') })
    .description('Only --audit finds them. The log line `faulty` names each.')
    .thresholds(colours('green', { value: 1, color: 'red' })),
  figure('Audited tasks', 'none', { '{{outcome}}': of('landau_audits_total') }),
];

const accuracy: Panels = [
  graph('Worst error by case', 'sci', {
    '{{case}} {{form_factor}}': `${of('landau_case_worst_error_ratio')} > 0`,
  })
    .description('The error of N/α over max(1, |N/α|), among the finished points.')
    .scaleDistribution(
      new common.ScaleDistributionConfigBuilder().type(common.ScaleDistribution.Log).log(10),
    ),
  bars('Largest n_max by case', 'locale', { '{{case}}': of('landau_case_n_max') }),
  bars('Points by status', 'locale', { '{{status}}': of('landau_points_by_status') }),
];

const rows: Record<string, Panels> = {
  'How far along is it?': howFar,
  'When will it end?': whenDone,
  'Is anything stuck?': stuck,
  'Which worker is slow?': slowWorkers,
  'Is a task or a worker at fault?': faults,
  'How accurate is it?': accuracy,
};

export function buildDashboard(): Dashboard {
  const builder = new DashboardBuilder('landau-grid')
    .uid('landau-grid')
    .refresh('5s')
    .time({ from: 'now-30m', to: 'now' })
    .tooltip(DashboardCursorSync.Crosshair)
    .withVariable(new DatasourceVariableBuilder('datasource').label('Source').type('prometheus'))
    .withVariable(
      new QueryVariableBuilder('run')
        .label('Run')
        .datasource(DATASOURCE)
        .query('label_values(landau_run_state, instance)')
        .refresh(VariableRefresh.OnTimeRangeChanged),
    );
  for (const [question, panels] of Object.entries(rows)) {
    builder.withRow(new RowBuilder(question));
    for (const panel of panels) builder.withPanel(panel);
  }
  const dashboard = builder.build();
  dashboard.panels?.forEach((panel, i) => (panel.id = i + 1));
  return dashboard;
}
