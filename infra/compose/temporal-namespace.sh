#!/bin/sh
# Creates TEMPORAL_NAMESPACE and its search attributes at TEMPORAL_ADDRESS, where they are missing.
set -eu

# A server opens its port before it serves, and learns of a new namespace some seconds late.
patiently() {
  for _ in $(seq 30); do
    "$@" && return
    sleep 2
  done
  return 1
}

namespace() {
  temporal operator namespace describe --namespace "$TEMPORAL_NAMESPACE" >/dev/null 2>&1 ||
    temporal operator namespace create --namespace "$TEMPORAL_NAMESPACE" --retention 30d
}

patiently namespace
patiently temporal operator search-attribute create --namespace "$TEMPORAL_NAMESPACE" \
  --name NearblueSensor --type Keyword \
  --name NearbluePeriod --type Keyword
