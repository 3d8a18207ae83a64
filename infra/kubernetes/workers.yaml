# One deployment for each queue. pod.yaml adds what they share, and scaling.yaml sets their replicas.
# Workers of two versions must not share a queue, so an update stops all the old pods first.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: nearblue-io
spec:
  strategy: { type: Recreate }
  selector:
    matchLabels: { app.kubernetes.io/component: io }
  template:
    metadata:
      labels: { app.kubernetes.io/component: io }
    spec:
      terminationGracePeriodSeconds: 90
      containers:
        - name: nearblue
          image: nearblue
          args:
            - worker
            - --queues=io
            - --threads=2
            - --host=0.0.0.0
            - --port=8080
            - --grace=60
            - --log-format=json
          env:
            - name: EARTHDATA_TOKEN
              valueFrom:
                secretKeyRef: { name: nearblue-io, key: EARTHDATA_TOKEN, optional: true }
            - name: NEARBLUE_WEBHOOK_URL
              valueFrom:
                secretKeyRef: { name: nearblue-io, key: NEARBLUE_WEBHOOK_URL, optional: true }
            - name: NEARBLUE_WEBHOOK_SECRET
              valueFrom:
                secretKeyRef: { name: nearblue-io, key: NEARBLUE_WEBHOOK_SECRET, optional: true }
          resources:
            requests: { cpu: '1', memory: 2Gi, ephemeral-storage: 30Gi }
            limits: { memory: 4Gi }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: nearblue-cpu
spec:
  strategy: { type: Recreate }
  selector:
    matchLabels: { app.kubernetes.io/component: cpu }
  template:
    metadata:
      labels: { app.kubernetes.io/component: cpu }
    spec:
      terminationGracePeriodSeconds: 330
      containers:
        - name: nearblue
          image: nearblue
          # With no limit on CPU, the default would be a thread for each of the node's cores.
          args:
            - worker
            - --queues=cpu
            - --threads=4
            - --host=0.0.0.0
            - --port=8080
            - --grace=300
            - --log-format=json
          resources:
            requests: { cpu: '4', memory: 6Gi, ephemeral-storage: 30Gi }
            limits: { memory: 8Gi }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: nearblue-gpu
spec:
  strategy: { type: Recreate }
  selector:
    matchLabels: { app.kubernetes.io/component: gpu }
  template:
    metadata:
      labels: { app.kubernetes.io/component: gpu }
      annotations: { cluster-autoscaler.kubernetes.io/safe-to-evict: 'false' }
    spec:
      terminationGracePeriodSeconds: 60
      # Give the GPU pool this label and this taint.
      nodeSelector: { nearblue/pool: gpu }
      tolerations:
        - { key: nvidia.com/gpu, operator: Exists, effect: NoSchedule }
      containers:
        - name: nearblue
          image: nearblue-gpu
          args:
            - worker
            - --queues=gpu
            - --require-gpu
            - --threads=1
            - --host=0.0.0.0
            - --port=8080
            - --grace=30
            - --log-format=json
          resources:
            requests: { cpu: '2', memory: 8Gi, ephemeral-storage: 5Gi }
            limits: { memory: 12Gi, nvidia.com/gpu: 1 }
