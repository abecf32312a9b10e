/**
 * Checks all that Prometheus reads, with the real `prometheus` and `promtool` from PATH:
 * node test/deploy/prometheus.mjs
 */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse, stringify } from 'yaml';

import { startBroker } from '../cluster/broker.mjs';
import { freePort, LANDAU, start, succeeded } from '../cluster/processes.mjs';

/** Long enough to be seen in mid-run, with a case name that needs escaping. */
const SCAN = {
  method: 'truncated',
  lmax: 20000,
  cases: [1.75, 2, 2.25, 2.5, 3, 3.5, 4, 5].map((mu) => ({ name: `μ = "${mu}" \\ <b>`, mu })),
  r: { from: 0, to: 300, count: 200 },
  q: { from: 0, to: 100, count: 8 },
};

const folder = mkdtempSync(join(tmpdir(), 'landau-prometheus-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
const token = `t${randomUUID()}`;
const address = async () => `127.0.0.1:${await freePort()}`;
const [web, listen, runAt] = [await address(), await address(), await address()];
const workersAt = [await address(), await address()];

function promtool(args, input) {
  execFileSync('promtool', args, { input, stdio: ['pipe', 'inherit', 'inherit'] });
}

/** The shipped files, with the token and the targets of this test. */
function writeConfig() {
  cpSync('deploy/prometheus', folder, { recursive: true });
  const path = join(folder, 'prometheus.yml');
  writeFileSync(join(folder, 'token'), token);
  writeFileSync(path, readFileSync(path, 'utf8').replaceAll('/secrets/', `${folder}/`));
  promtool(['check', 'config', path]);

  const config = parse(readFileSync(path, 'utf8'));
  const [coordinator, workers] = config.scrape_configs;
  config.global = { scrape_interval: '500ms', evaluation_interval: '1s' };
  coordinator.static_configs = [{ targets: [runAt] }];
  workers.static_configs = [{ targets: workersAt }];
  delete workers.dns_sd_configs;
  writeFileSync(path, stringify(config));
  return path;
}

async function api(path, parameters) {
  const response = await fetch(`http://${web}/api/v1/${path}?${new URLSearchParams(parameters)}`);
  const { data, error } = await response.json();
  assert(data, `${JSON.stringify(parameters)}: ${error}`);
  return data;
}

async function whenTrue(query) {
  const deadline = Date.now() + 120_000;
  while ((await api('query', { query })).result.length === 0) {
    assert(Date.now() < deadline, `never true: ${query}`);
    await sleep(100);
  }
}

async function checkExposition(at) {
  const text = await (await fetch(`http://${at}/metrics`)).text();
  assert(!text.includes(token));
  promtool(['check', 'metrics'], text);
}

/** Asks as Grafana does, over the time of the run. A series of nothing but NaN is no data. */
async function checkDashboard(range) {
  const dashboard = JSON.parse(readFileSync('deploy/grafana/dashboards/landau.json', 'utf8'));
  const variable = dashboard.templating.list.find(({ name }) => name === 'run');
  const [, metric, label] = /^label_values\((\w+), (\w+)\)$/.exec(variable.query);
  assert.deepEqual(await api(`label/${label}/values`, { 'match[]': metric }), [runAt]);

  const targets = dashboard.panels.flatMap((panel) => panel.targets ?? []);
  assert(targets.length > 0);
  for (const { expr, legendFormat } of targets) {
    const query = expr.replaceAll('$run', runAt).replaceAll('$__rate_interval', '4s');
    const { result } = await api('query_range', { query, step: 0.25, ...range });
    const values = result.flatMap((series) => series.values.map(([, value]) => Number(value)));
    assert(values.some(Number.isFinite), `no data for ${expr}`);
    for (const [, name] of legendFormat.matchAll(/{{(\w+)}}/g)) {
      assert(name in result[0].metric, `no label ${name} in ${expr}`);
    }
  }
  console.log(`All ${targets.length} queries of the dashboard return data.`);
}

/** The unit tests make up their series, so they would not notice a metric that is misnamed. */
async function checkRules() {
  const { rules } = (await api('rules')).groups[0];
  const names = await api('label/__name__/values');
  const tests = parse(readFileSync('deploy/prometheus/alerts.test.yml', 'utf8')).tests;
  const fired = tests.flatMap((test) => test.alert_rule_test).filter((t) => t.exp_alerts.length);
  for (const { name, query, health, state } of rules) {
    assert.deepEqual({ name, health, state }, { name, health: 'ok', state: 'inactive' });
    for (const [metric] of query.matchAll(/landau_\w+/g)) assert(names.includes(metric), metric);
    assert(
      fired.some(({ alertname }) => alertname === name),
      `no unit test fires ${name}`,
    );
  }
}

promtool(['check', 'rules', 'deploy/prometheus/alerts.yml']);
promtool(['test', 'rules', 'deploy/prometheus/alerts.test.yml']);
const prometheus = start([
  'prometheus',
  `--config.file=${writeConfig()}`,
  `--storage.tsdb.path=${join(folder, 'data')}`,
  `--web.listen-address=${web}`,
]);
const broker = await startBroker({ config: `authorization { token: "${token}" }` });
await prometheus.log.when(({ text }) => text.includes('Server is ready'));

const scan = join(folder, 'scan.json');
writeFileSync(scan, JSON.stringify(SCAN));
const env = { LANDAU_NATS: broker.url, LANDAU_TOKEN: token, LANDAU_NATS_TOKEN: token };
const began = Date.now() / 1000;
const flags = ['--out', join(folder, 'run'), '--listen', listen, '--metrics', runAt];
const coordinator = start([...LANDAU, 'coordinator', scan, ...flags], env);
await whenTrue('landau_workers_live == 0 and landau_broker_connected == 1');
await checkExposition(runAt);

const workers = workersAt.map((at) =>
  start([...LANDAU, 'worker', '--coordinator', listen, '--threads', 1, '--metrics', at], env),
);
await whenTrue('count(landau_case_n_max) > 0');
for (const at of [runAt, ...workersAt]) await checkExposition(at);
await succeeded(coordinator);

// The coordinator has exited, so these hold only if it waited for a last scrape.
await whenTrue('last_over_time(landau_run_state{state="finished"}[5m]) == 1');
await whenTrue('last_over_time(landau_progress_ratio[5m]) == 1');
await whenTrue(
  'sum(landau_worker_tasks_total{outcome="stored"}) == sum(last_over_time(landau_tasks_stored_total[5m]))',
);
assert.deepEqual(await api('label/case/values'), SCAN.cases.map(({ name }) => name).sort());
await checkDashboard({ start: began, end: Date.now() / 1000 });
await whenTrue('absent(ALERTS{alertname="LandauNoWorkers"})');
await checkRules();

await Promise.all([prometheus, ...workers].map((child) => child.stop()));
await broker.remove();
