apiVersion: 1
providers:
  - name: landau
    type: file
    options:
      path: /etc/grafana/dashboards
