# For a scrape job named radartrack. docs/operations.md describes the metrics.
groups:
  - name: radartrack
    rules:
      - alert: RadartrackDown
        expr: up{job="radartrack"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: '{{ $labels.instance }} does not answer.'
      - alert: RadartrackNotReady
        expr: radartrack_ready == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: '{{ $labels.instance }} is not ready. Its /readyz says why.'
      - alert: RadartrackFault
        expr: radartrack_fault == 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.instance }} has a fault of the kind {{ $labels.kind }}. Its log has the cause.'
      - alert: RadartrackCertificateExpires
        expr: radartrack_tls_expiry_timestamp_seconds - time() < 14 * 86400
        labels: {severity: warning}
        annotations:
          summary: 'The certificate of {{ $labels.instance }} expires within two weeks.'
      - alert: RadartrackPartitionsUnserved
        expr: min by (job) (radartrack_cluster_unserved_partitions) > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: 'No server of the cluster serves {{ $value }} of its partitions.'
      - alert: RadartrackRestarting
        expr: changes(process_start_time_seconds{job="radartrack"}[15m]) > 2
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.instance }} keeps restarting.'
      - alert: RadartrackSceneSetAside
        expr: radartrack_scene_set_aside == 1
        labels: {severity: critical}
        annotations:
          summary: 'Scene {{ $labels.scene }} does not run. The log says why.'
      - alert: RadartrackOverBudget
        expr: increase(radartrack_batches_over_budget_total[5m]) > 0
        labels: {severity: critical}
        annotations:
          summary: 'Scene {{ $labels.scene }} is refused input for want of memory.'
      - alert: RadartrackMemoryHigh
        expr: process_resident_memory_bytes / radartrack_memory_budget_bytes > 0.9
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.instance }} is near its memory budget.'
      - alert: RadartrackDiskLow
        expr: radartrack_storage_free_bytes < 0.05 * radartrack_storage_retention_bytes
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: 'The volume of {{ $labels.instance }} is nearly full, so the recording is cut short.'
      - alert: RadartrackPlotsDropped
        expr: increase(radartrack_plots_dropped_total[5m]) > 0
        labels: {severity: critical}
        annotations:
          summary: 'Scene {{ $labels.scene }} has no room for plots from a feed.'
      - alert: RadartrackPlotsLate
        expr: rate(radartrack_plots_late_total[5m]) > 0.01 * rate(radartrack_plots_accepted_total[5m])
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: 'Scene {{ $labels.scene }} loses over 1% of its plots as late.'
      - alert: RadartrackSensorSilent
        expr: radartrack_sensor_state{state="silent"} == 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: 'Scene {{ $labels.scene }} hears nothing from {{ $labels.sensor }}.'
      - alert: RadartrackSlow
        expr: histogram_quantile(0.99, rate(radartrack_batch_latency_seconds_bucket[5m])) > 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: 'Scene {{ $labels.scene }} takes over a second for a batch.'
      - alert: RadartrackSubscriberCut
        expr: >-
          radartrack_grpc_calls_total{code="DATA_LOSS"}
          unless radartrack_grpc_calls_total == radartrack_grpc_calls_total offset 5m
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.instance }} cut a lossless subscriber.'
      - alert: RadartrackLoginsRefused
        expr: increase(radartrack_refused_logins_total[5m]) > 10
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.instance }} is refusing tokens.'
      - alert: RadartrackReloadFailed
        expr: radartrack_reload_failed == 1
        labels: {severity: warning}
        annotations:
          summary: '{{ $labels.instance }} could not reload its tokens or certificates.'
