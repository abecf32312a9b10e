# For the Compose stack. Elsewhere, change the targets and the path of the token.
global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: landau-coordinator
    authorization:
      credentials_file: /secrets/token
    static_configs:
      - targets: ['coordinator:9464']

  - job_name: landau-worker
    authorization:
      credentials_file: /secrets/token
    # Compose answers with the address of each replica.
    dns_sd_configs:
      - names: [worker]
        type: A
        port: 9464
        refresh_interval: 10s
