# The whole stack on one machine. See README.md.
name: nearblue

x-temporal: &temporal
  TEMPORAL_ADDRESS: temporal:7233
  TEMPORAL_NAMESPACE: nearblue

x-s3-keys: &s3-keys
  AWS_ACCESS_KEY_ID: ${S3_ACCESS_KEY:?set it in infra/.env}
  AWS_SECRET_ACCESS_KEY: ${S3_SECRET_KEY:?set it in infra/.env}

x-environment: &environment
  <<: [*temporal, *s3-keys]
  NEARBLUE_STORE: s3://nearblue/store
  AWS_ENDPOINT_URL: http://s3:8333
  AWS_REGION: us-east-1

x-health: &health
  interval: 10s
  timeout: 5s
  retries: 6
  start_period: 2m

x-nearblue: &nearblue
  build: { context: .., dockerfile: infra/Dockerfile, target: cpu }
  environment: *environment
  depends_on:
    temporal-namespace: { condition: service_completed_successfully }
    bucket: { condition: service_completed_successfully }
  init: true
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  # Unnamed, so that each replica has its own.
  volumes: [/var/cache/nearblue/stores, /tmp]
  healthcheck:
    <<: *health
    test:
      - CMD
      - node
      - --eval
      - fetch('http://127.0.0.1:8080/readyz').then(({ ok }) => process.exit(Number(!ok)))

services:
  console:
    <<: *nearblue
    command: up --no-worker --host 0.0.0.0 --port 8080 --grace 5 --log-format json --temporal-ui http://127.0.0.1:8233
    environment:
      <<: *environment
      NEARBLUE_CONSOLE_TOKEN: ${NEARBLUE_CONSOLE_TOKEN:?set it in infra/.env}
    ports: ['127.0.0.1:8080:8080']
    stop_grace_period: 20s

  io:
    <<: *nearblue
    command: worker --queues io --threads 2 --host 0.0.0.0 --port 8080 --grace 60 --log-format json
    environment:
      <<: *environment
      EARTHDATA_TOKEN: ${EARTHDATA_TOKEN:-}
      NEARBLUE_WEBHOOK_URL: ${NEARBLUE_WEBHOOK_URL:-}
      NEARBLUE_WEBHOOK_SECRET: ${NEARBLUE_WEBHOOK_SECRET:-}
    stop_grace_period: 90s

  cpu:
    <<: *nearblue
    command: worker --queues cpu --host 0.0.0.0 --port 8080 --grace 120 --log-format json
    stop_grace_period: 150s

  gpu:
    <<: *nearblue
    profiles: [gpu]
    build: { context: .., dockerfile: infra/Dockerfile, target: gpu }
    command: worker --queues gpu --require-gpu --host 0.0.0.0 --port 8080 --grace 30 --log-format json
    stop_grace_period: 60s
    deploy:
      resources:
        reservations:
          devices: [{ driver: nvidia, count: 1, capabilities: [gpu] }]

  postgres:
    image: postgres:16.13-bookworm
    environment:
      POSTGRES_USER: temporal
      POSTGRES_PASSWORD: &password ${POSTGRES_PASSWORD:?set it in infra/.env}
    volumes: ['postgres:/var/lib/postgresql/data']
    restart: unless-stopped
    stop_grace_period: 60s
    healthcheck:
      <<: *health
      # By TCP, because the image's first start runs a passing server on the socket alone.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, temporal]

  temporal-schema:
    image: &admin-tools temporalio/admin-tools:1.31.0
    entrypoint: [sh, /temporal-schema.sh]
    environment:
      SQL_PLUGIN: postgres12
      SQL_HOST: postgres
      SQL_PORT: 5432
      SQL_USER: temporal
      SQL_PASSWORD: *password
    volumes: ['./compose/temporal-schema.sh:/temporal-schema.sh:ro']
    depends_on:
      postgres: { condition: service_healthy }

  temporal:
    image: temporalio/server:1.31.0
    environment:
      DB: postgres12
      DB_PORT: 5432
      POSTGRES_SEEDS: postgres
      POSTGRES_USER: temporal
      POSTGRES_PWD: *password
      BIND_ON_IP: 0.0.0.0
      DYNAMIC_CONFIG_FILE_PATH: /temporal-settings.yaml
      # It cannot be changed after the first start.
      NUM_HISTORY_SHARDS: 16
    volumes: ['./compose/temporal-settings.yaml:/temporal-settings.yaml:ro']
    ports: ['127.0.0.1:7233:7233']
    depends_on:
      temporal-schema: { condition: service_completed_successfully }
    restart: unless-stopped
    stop_grace_period: 60s
    healthcheck:
      <<: *health
      test: [CMD, nc, -z, 127.0.0.1, '7233']

  temporal-namespace:
    image: *admin-tools
    entrypoint: [sh, /temporal-namespace.sh]
    environment: *temporal
    volumes: ['./compose/temporal-namespace.sh:/temporal-namespace.sh:ro']
    depends_on:
      temporal: { condition: service_healthy }

  temporal-ui:
    image: temporalio/ui:2.56.0
    environment:
      TEMPORAL_ADDRESS: temporal:7233
      TEMPORAL_DEFAULT_NAMESPACE: nearblue
      TEMPORAL_DISABLE_NEWS_FETCH: 'true'
      # It is served over plain HTTP.
      TEMPORAL_CSRF_COOKIE_INSECURE: 'true'
    ports: ['127.0.0.1:8233:8080']
    depends_on:
      temporal-namespace: { condition: service_completed_successfully }
    restart: unless-stopped
    healthcheck:
      <<: *health
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:8080/healthz']

  s3:
    image: &seaweedfs chrislusf/seaweedfs:4.18
    # Only S3 asks for keys, so SeaweedFS's other servers stay on the container's loopback.
    command: >-
      server -dir=/data -ip=127.0.0.1 -ip.bind=127.0.0.1
      -master.telemetry=false -master.volumePreallocate=false -master.volumeSizeLimitMB=1024
      -volume.max=0 -s3 -s3.ip.bind=0.0.0.0 -s3.port=8333 -s3.port.iceberg=0
    environment: *s3-keys
    volumes: ['s3:/data']
    ports: ['127.0.0.1:8333:8333']
    restart: unless-stopped
    stop_grace_period: 60s
    healthcheck:
      <<: *health
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:8333/healthz']

  bucket:
    image: *seaweedfs
    entrypoint: [sh, /bucket.sh, nearblue]
    network_mode: service:s3
    volumes: ['./compose/bucket.sh:/bucket.sh:ro']
    depends_on:
      s3: { condition: service_healthy }

volumes:
  postgres:
  s3:
