# promtool test rules deploy/prometheus/alerts.test.yml
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: results stop at 5m, and come again at 16m
    interval: 1m
    input_series:
      - { series: 'landau_run_state{instance="c",state="running"}', values: 1x20 }
      - { series: 'landau_workers_live{instance="c"}', values: 2x20 }
      - {
          series: 'landau_last_result_timestamp_seconds{instance="c"}',
          values: 0+60x5 300x9 960+60x4,
        }
    alert_rule_test:
      - { eval_time: 5m, alertname: LandauRunStalled, exp_alerts: [] }
      - { eval_time: 12m, alertname: LandauRunStalled, exp_alerts: [] }
      - eval_time: 13m
        alertname: LandauRunStalled
        exp_alerts:
          - exp_labels: { instance: c, severity: critical }
            exp_annotations:
              summary: The run at c has workers, but stores no results.
      - { eval_time: 17m, alertname: LandauRunStalled, exp_alerts: [] }

  - name: a finished run is not stalled
    interval: 1m
    input_series:
      - { series: 'landau_run_state{instance="c",state="running"}', values: 0x20 }
      - { series: 'landau_workers_live{instance="c"}', values: 2x20 }
      - { series: 'landau_last_result_timestamp_seconds{instance="c"}', values: 0x20 }
    alert_rule_test:
      - { eval_time: 20m, alertname: LandauRunStalled, exp_alerts: [] }

  - name: a run without workers is not called stalled as well
    interval: 1m
    input_series:
      - { series: 'landau_run_state{instance="c",state="running"}', values: 1x20 }
      - { series: 'landau_workers_live{instance="c"}', values: 0x20 }
      - { series: 'landau_last_result_timestamp_seconds{instance="c"}', values: 0x20 }
    alert_rule_test:
      - { eval_time: 20m, alertname: LandauRunStalled, exp_alerts: [] }

  - name: the workers leave at 3m, and the run is over at 11m
    interval: 1m
    input_series:
      - { series: 'landau_run_state{instance="c",state="running"}', values: 1x10 0x9 }
      - { series: 'landau_workers_live{instance="c"}', values: 2x2 0x17 }
    alert_rule_test:
      - { eval_time: 7m, alertname: LandauNoWorkers, exp_alerts: [] }
      - eval_time: 8m
        alertname: LandauNoWorkers
        exp_alerts:
          - exp_labels: { instance: c, severity: warning }
            exp_annotations:
              summary: The run at c has no workers.
      - { eval_time: 20m, alertname: LandauNoWorkers, exp_alerts: [] }

  - name: the broker is away from 3m to 6m, and again after the run
    interval: 1m
    input_series:
      - { series: 'landau_run_state{instance="c",state="running"}', values: 1x10 0x9 }
      - { series: 'landau_broker_connected{instance="c"}', values: 1x2 0x2 1x4 0x9 }
    alert_rule_test:
      - { eval_time: 3m, alertname: LandauBrokerLost, exp_alerts: [] }
      - eval_time: 4m
        alertname: LandauBrokerLost
        exp_alerts:
          - exp_labels: { instance: c, severity: critical }
            exp_annotations:
              summary: The coordinator at c cannot reach NATS.
      - { eval_time: 6m, alertname: LandauBrokerLost, exp_alerts: [] }
      - { eval_time: 20m, alertname: LandauBrokerLost, exp_alerts: [] }

  - name: one failure at 3m, and many from 10m to 12m
    interval: 1m
    input_series:
      - { series: 'landau_run_state{instance="c",state="failed"}', values: 0x30 }
      - { series: 'landau_tasks_failed_total{instance="c"}', values: 0x2 1x6 3 5 7x18 }
    alert_rule_test:
      - { eval_time: 9m, alertname: LandauTasksFailing, exp_alerts: [] }
      - eval_time: 12m
        alertname: LandauTasksFailing
        exp_alerts:
          - exp_labels: { instance: c, severity: warning }
            exp_annotations:
              summary: Tasks of the run at c are failing, or the run has failed.
      - { eval_time: 30m, alertname: LandauTasksFailing, exp_alerts: [] }

  - name: the run fails and exits
    interval: 1m
    input_series:
      - { series: 'landau_run_state{instance="c",state="failed"}', values: 0 0 1 stale }
    alert_rule_test:
      - { eval_time: 1m, alertname: LandauTasksFailing, exp_alerts: [] }
      - eval_time: 20m
        alertname: LandauTasksFailing
        exp_alerts:
          - exp_labels: { instance: c, severity: warning }
            exp_annotations:
              summary: Tasks of the run at c are failing, or the run has failed.

  - name: a worker dies in a trial at 3m, two more at 40m, and the run stops
    interval: 1m
    input_series:
      - { series: 'landau_task_kills_total{instance="c"}', values: 0x2 1x36 3 stale }
    alert_rule_test:
      - { eval_time: 10m, alertname: LandauTaskKillsWorkers, exp_alerts: [] }
      - eval_time: 45m
        alertname: LandauTaskKillsWorkers
        exp_alerts:
          - exp_labels: { instance: c, severity: critical }
            exp_annotations:
              summary: A task of the run at c kills its workers.

  - name: a faulty worker is found at 3m, and the run ends at 5m
    interval: 1m
    input_series:
      - { series: 'landau_workers_faulty{instance="c"}', values: 0x2 1 1 stale }
    alert_rule_test:
      - { eval_time: 2m, alertname: LandauWorkerFaulty, exp_alerts: [] }
      - eval_time: 1h
        alertname: LandauWorkerFaulty
        exp_alerts:
          - exp_labels: { instance: c, severity: critical }
            exp_annotations:
              summary: A worker of the run at c computed wrongly.

  - name: the coordinator dies at 3m, and is back at 12m
    interval: 1m
    input_series:
      - { series: 'landau_run_state{instance="c",state="running"}', values: 1x2 stale _x8 1x5 }
    alert_rule_test:
      - { eval_time: 7m, alertname: LandauCoordinatorGone, exp_alerts: [] }
      - eval_time: 9m
        alertname: LandauCoordinatorGone
        exp_alerts:
          - exp_labels: { instance: c, severity: critical }
            exp_annotations:
              summary: The coordinator at c went away in mid-run.
      - { eval_time: 13m, alertname: LandauCoordinatorGone, exp_alerts: [] }

  - name: the coordinator exits after the run
    interval: 1m
    input_series:
      - { series: 'landau_run_state{instance="c",state="running"}', values: 1x2 0 stale }
    alert_rule_test:
      - { eval_time: 20m, alertname: LandauCoordinatorGone, exp_alerts: [] }
