# Build from the checkout's root: docker build -f infra/Dockerfile --target cpu|gpu .

FROM node:22.22.3-bookworm-slim AS base
ENV ONNXRUNTIME_NODE_INSTALL=skip \
    ORT_DISABLE_TELEMETRY=1 \
    NPM_CONFIG_UPDATE_NOTIFIER=false \
    NEARBLUE_CACHE=/var/cache/nearblue

FROM base AS package
WORKDIR /src
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm pack
# Installing the tarball by name would resolve its dependencies afresh. The lock file gives the tested ones.
WORKDIR /opt/nearblue
RUN tar -xzf /src/nearblue-*.tgz --strip-components=1 \
    && cp /src/package-lock.json . \
    && npm ci --omit=dev --ignore-scripts --no-audit --no-fund

FROM base AS runtime
# Temporal's native client takes the system's certificates, which the slim image lacks.
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates \
    && rm -rf /var/lib/apt/lists/*
COPY --from=package /opt/nearblue /opt/nearblue
RUN ln -s /opt/nearblue/dist/cli.js /usr/local/bin/nearblue \
    && install -d -o node -g node "$NEARBLUE_CACHE" "$NEARBLUE_CACHE/stores"
WORKDIR /home/node
ENTRYPOINT ["nearblue"]

FROM runtime AS tensorflow
RUN apt-get update \
    && apt-get install -y --no-install-recommends g++ python3 python3-pip \
    && rm -rf /var/lib/apt/lists/*
# Set-up would download a Temporal server if it found none.
COPY --from=temporalio/admin-tools:1.31.0 /usr/local/bin/temporal /usr/local/bin/temporal
# It warns that the builder has no GPU, and leaves a folder that only its owner can read.
RUN PIP_NO_CACHE_DIR=1 nearblue setup --tensorflow gpu \
    && chmod -R a+rX "$NEARBLUE_CACHE"

# CUDA comes in TensorFlow's wheels, and the driver from the host.
# TensorFlow is in the cache, so mount scratch space on its `stores` folder, not on the whole.
FROM runtime AS gpu
COPY --from=tensorflow /var/cache/nearblue /var/cache/nearblue
# GKE mounts the driver at /usr/local/nvidia and leaves the paths to the image.
ENV NVIDIA_DRIVER_CAPABILITIES=compute,utility \
    PATH=$PATH:/usr/local/nvidia/bin \
    LD_LIBRARY_PATH=/usr/local/nvidia/lib64 \
    CUDA_CACHE_PATH=/tmp/cuda
USER 1000:1000
CMD ["worker", "--queues", "gpu", "--require-gpu"]

FROM runtime AS cpu
USER 1000:1000
CMD ["worker", "--queues", "io,cpu"]
