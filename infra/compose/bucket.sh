#!/bin/sh
# Creates the bucket that is named, unless it exists. `weed shell` exits with 0 whatever happens.
set -eu

ask() { echo "$1" | timeout 60 weed shell -master=127.0.0.1:9333; }
exists() { ask s3.bucket.list | grep -q "[[:space:]]$1[[:space:]]"; }

exists "$1" || ask "s3.bucket.create -name $1"
exists "$1"
