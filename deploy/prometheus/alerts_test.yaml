# promtool test rules deploy/prometheus/alerts_test.yaml
rule_files: [alerts.yaml]
tests:
  - name: A cut subscriber is told of even as its counter first appears, and then no more
    interval: 1m
    input_series:
      - series: radartrack_grpc_calls_total{instance="a", code="DATA_LOSS"}
        values: _ _ 1x20
    alert_rule_test:
      - eval_time: 3m
        alertname: RadartrackSubscriberCut
        exp_alerts:
          - exp_labels: {instance: a, code: DATA_LOSS, severity: warning}
            exp_annotations: {summary: a cut a lossless subscriber.}
      - eval_time: 10m
        alertname: RadartrackSubscriberCut
  - name: A full disk is told of only once it has lasted
    interval: 1m
    input_series:
      - series: radartrack_ready{instance="a"}
        values: 1 0 1 0 0 0
    alert_rule_test:
      - eval_time: 1m
        alertname: RadartrackNotReady
      - eval_time: 5m
        alertname: RadartrackNotReady
        exp_alerts:
          - exp_labels: {instance: a, severity: critical}
            exp_annotations: {summary: "a is not ready. Its /readyz says why."}
