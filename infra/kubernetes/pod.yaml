# What every deployment's pods share.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    spec:
      serviceAccountName: nearblue
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: nearblue
          envFrom:
            - configMapRef: { name: nearblue }
            - secretRef: { name: nearblue-s3, optional: true }
          ports:
            - { name: http, containerPort: 8080 }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 60
          # Not /readyz, or an outage of Temporal would restart every worker.
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 20
            timeoutSeconds: 10
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 10
            timeoutSeconds: 10
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            # Not the whole cache, which in the GPU image holds TensorFlow.
            - { name: scratch, mountPath: /var/cache/nearblue/stores }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: scratch, emptyDir: {} }
        - { name: tmp, emptyDir: {} }
