# Copy to secrets.yaml, which git ignores, fill it in and apply it.

# Leave this one out where the service account has a role for the bucket.
apiVersion: v1
kind: Secret
metadata:
  name: nearblue-s3
  namespace: nearblue
stringData:
  AWS_ACCESS_KEY_ID: ''
  AWS_SECRET_ACCESS_KEY: ''
---
# Only io workers are given this one.
apiVersion: v1
kind: Secret
metadata:
  name: nearblue-io
  namespace: nearblue
stringData:
  EARTHDATA_TOKEN: ''
  NEARBLUE_WEBHOOK_URL: ''
  NEARBLUE_WEBHOOK_SECRET: ''
---
# Make it with `openssl rand -hex 24`.
apiVersion: v1
kind: Secret
metadata:
  name: nearblue-console
  namespace: nearblue
stringData:
  NEARBLUE_CONSOLE_TOKEN: ''
