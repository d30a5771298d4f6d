#!/usr/bin/env bash
# One CI job: starts the lab with docker compose, runs shard I/N of the cases, and tears the lab down.
# Leaves result.json, junit.xml and traces/ in OUT, and exits as `etcs-lab run` does.
set -euo pipefail

usage="usage: ci-shard.sh I/N OUT [WHAT...]"
shard=${1:?$usage}
out=$(mkdir -p "${2:?$usage}" && cd "$2" && pwd)
shift 2
cd "$(dirname "$0")/.."

compose=(docker compose)
docker compose version >/dev/null 2>&1 || compose=(docker-compose)

# A name, port and token of its own, so that jobs can share a host.
random() { od -An -N"$1" -tx1 /dev/urandom | tr -d ' \n'; }
COMPOSE_PROJECT_NAME=etcs-ci-$(random 4)
ETCS_LAB_TOKEN=$(random 24)
export COMPOSE_PROJECT_NAME ETCS_LAB_TOKEN ETCS_LAB_PORT=0

trap '"${compose[@]}" down --volumes --rmi local' EXIT
"${compose[@]}" up --build --detach
lab() { "${compose[@]}" exec -T orchestrator "$@"; }
for _ in $(seq 60); do
    lab healthcheck 2>/dev/null && break
    sleep 1
done

status=0
lab mkdir /data/out
lab etcs-lab run "$@" --server http://127.0.0.1:8080 --shard "$shard" \
    --json /data/out/result.json --junit /data/out/junit.xml --traces /data/out/traces || status=$?
lab tar -C /data/out -c . | tar -C "$out" -x --no-same-owner
exit "$status"
