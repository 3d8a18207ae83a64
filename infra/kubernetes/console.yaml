apiVersion: apps/v1
kind: Deployment
metadata:
  name: nearblue-console
spec:
  replicas: 1
  selector:
    matchLabels: { app.kubernetes.io/component: console }
  template:
    metadata:
      labels: { app.kubernetes.io/component: console }
    spec:
      terminationGracePeriodSeconds: 20
      containers:
        - name: nearblue
          image: nearblue
          args: [up, --no-worker, --host=0.0.0.0, --port=8080, --grace=5, --log-format=json]
          env:
            - name: NEARBLUE_CONSOLE_TOKEN
              valueFrom:
                secretKeyRef: { name: nearblue-console, key: NEARBLUE_CONSOLE_TOKEN }
          resources:
            requests: { cpu: 100m, memory: 512Mi }
            limits: { memory: 2Gi }
---
# The console speaks plain HTTP, so any way in from beyond the cluster needs TLS.
apiVersion: v1
kind: Service
metadata:
  name: nearblue-console
spec:
  # It is not ready while Temporal is down, but must still be there to say so.
  publishNotReadyAddresses: true
  selector: { app.kubernetes.io/component: console }
  ports:
    - { name: http, port: 8080, targetPort: http }
