# Your Prometheus must select this monitor. kube-prometheus-stack's wants its `release` label here.
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: nearblue
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: nearblue }
  podMetricsEndpoints:
    - { port: http, path: /metrics, interval: 15s }
