# Replicas follow the tasks that wait in Temporal plus those that the workers are running, since a
# running task, such as a long training, leaves no backlog.
#
# A queue with no pods has no metrics, so each query gives 0 for it, but only while the io workers'
# metrics are there. If scraping fails, the answer is empty, and KEDA leaves the replicas alone.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: nearblue-io
spec:
  scaleTargetRef: { name: nearblue-io }
  # Workflows run here, so never zero.
  minReplicaCount: 1
  maxReplicaCount: 3
  advanced:
    # A worker runs 64 activities at once.
    scalingModifiers: { formula: waiting + running, target: '64' }
    horizontalPodAutoscalerConfig:
      behavior:
        scaleDown: { stabilizationWindowSeconds: 600 }
  triggers:
    - name: waiting
      type: temporal
      metadata:
        endpointFromEnv: TEMPORAL_ADDRESS
        namespaceFromEnv: TEMPORAL_NAMESPACE
        taskQueue: io
        queueTypes: workflow,activity
    - name: running
      type: prometheus
      metadata:
        serverAddress: set-in-kustomization
        query: >-
          sum(temporal_worker_task_slots_used{namespace="nearblue",task_queue="io",worker_type="ActivityWorker"})
          or 0 * count(temporal_worker_task_slots_available{namespace="nearblue",task_queue="io"})
        threshold: '64'
        ignoreNullValues: 'false'
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: nearblue-cpu
spec:
  scaleTargetRef: { name: nearblue-cpu }
  minReplicaCount: 1
  maxReplicaCount: 10
  advanced:
    # A worker takes one more task than it has threads.
    scalingModifiers: { formula: waiting + running, target: '5' }
    horizontalPodAutoscalerConfig:
      behavior:
        scaleDown: { stabilizationWindowSeconds: 600 }
  triggers:
    - name: waiting
      type: temporal
      metadata:
        endpointFromEnv: TEMPORAL_ADDRESS
        namespaceFromEnv: TEMPORAL_NAMESPACE
        taskQueue: cpu
        queueTypes: activity
    - name: running
      type: prometheus
      metadata:
        serverAddress: set-in-kustomization
        query: >-
          sum(temporal_worker_task_slots_used{namespace="nearblue",task_queue="cpu",worker_type="ActivityWorker"})
          or 0 * count(temporal_worker_task_slots_available{namespace="nearblue",task_queue="io"})
        threshold: '5'
        ignoreNullValues: 'false'
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: nearblue-gpu
spec:
  scaleTargetRef: { name: nearblue-gpu }
  minReplicaCount: 0
  maxReplicaCount: 2
  # It outlasts the pauses between a training's steps, and spares the next run a large image's pull.
  cooldownPeriod: 1800
  advanced:
    # A worker trains one model at a time.
    scalingModifiers: { formula: waiting + running, target: '1' }
    horizontalPodAutoscalerConfig:
      behavior:
        scaleDown: { stabilizationWindowSeconds: 600 }
  triggers:
    - name: waiting
      type: temporal
      metadata:
        endpointFromEnv: TEMPORAL_ADDRESS
        namespaceFromEnv: TEMPORAL_NAMESPACE
        taskQueue: gpu
        queueTypes: activity
    - name: running
      type: prometheus
      metadata:
        serverAddress: set-in-kustomization
        query: >-
          sum(temporal_worker_task_slots_used{namespace="nearblue",task_queue="gpu",worker_type="ActivityWorker"})
          or 0 * count(temporal_worker_task_slots_available{namespace="nearblue",task_queue="io"})
        threshold: '1'
        ignoreNullValues: 'false'
