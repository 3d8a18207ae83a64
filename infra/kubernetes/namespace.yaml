apiVersion: v1
kind: Namespace
metadata:
  name: nearblue
  labels:
    pod-security.kubernetes.io/enforce: restricted
---
# On a cloud, give this account the role that may use the bucket.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: nearblue
automountServiceAccountToken: false
