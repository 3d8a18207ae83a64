apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: nearblue

resources:
  - namespace.yaml
  - workers.yaml
  - console.yaml
  - scaling.yaml
  - monitoring.yaml

labels:
  - pairs: { app.kubernetes.io/name: nearblue }
    includeSelectors: true

patches:
  - path: pod.yaml
    target: { kind: Deployment }

# The rest is yours to set.

images:
  - { name: nearblue, newName: registry.example.org/nearblue, newTag: 0.1.0 }
  - { name: nearblue-gpu, newName: registry.example.org/nearblue-gpu, newTag: 0.1.0 }

configMapGenerator:
  - name: nearblue
    literals:
      - NEARBLUE_STORE=s3://your-bucket/nearblue
      - AWS_REGION=us-west-2
      # KEDA connects from its own namespace, so give these two in full.
      - TEMPORAL_ADDRESS=temporal-frontend.temporal.svc.cluster.local:7233
      - PROMETHEUS_ADDRESS=http://prometheus-operated.monitoring.svc.cluster.local:9090
      - TEMPORAL_NAMESPACE=nearblue

replacements:
  - source: { kind: ConfigMap, name: nearblue, fieldPath: data.PROMETHEUS_ADDRESS }
    targets:
      - select: { kind: ScaledObject }
        fieldPaths: ['spec.triggers.[name=running].metadata.serverAddress']
