#!/usr/bin/env bash
# One CI job: runs shard I/N of the cases in containers, and removes them again. See docs/deployment.md.
# Leaves result.json, junit.xml and traces/ in OUT, and exits as `etcs-lab run` does.
set -euo pipefail

if (($# < 2)); then
    echo "usage: ci-shard.sh I/N OUT [WHAT...] [options of etcs-lab run]" >&2
    exit 2
fi
shard=$1
out=$(mkdir -p "$2" && cd "$2" && pwd)
shift 2

# The job sees the caller's files under their own paths.
options=(--user "$(id -u):$(id -g)" --workdir "$(pwd -P)" -e HOME=/tmp)
share() {
    # The container needs its own of these.
    [[ ! $1 =~ ^/(data|dev|etc|opt|opt/etcs-lab|run|tmp|usr|usr/local|var|var/tmp)?$ ]] || return 1
    [[ " ${options[*]} " == *" $1:$1 "* ]] || options+=(--volume "$1:$1")
}
share "$(pwd -P)" || true
service=orchestrator
for argument; do
    # With these the caller names the bench, by addresses that hold on this host.
    case ${argument%%=*} in --node | --lab | --fault | --in-process | --server) service=job ;; esac
    [[ $argument != --*=* ]] || argument=${argument#*=}
    [[ -f $argument || -d $argument ]] || continue
    named=$(cd -P -- "$(dirname -- "$argument")" && pwd)/$(basename -- "$argument")
    [[ $argument != /* ]] || named=$argument
    for path in "$named" "$(readlink -f -- "$argument")"; do
        if [[ -d $path ]]; then
            share "$(cd "$path" && pwd)" || true
        else # A file may name others beside it.
            share "$(cd "$(dirname "$path")" && pwd)" || share "$path" || true
        fi
    done
done

cd "$(dirname "$0")/.."
compose=(docker compose)
docker compose version >/dev/null 2>&1 || compose=(docker-compose)
# A name of its own, so that jobs can share a host.
COMPOSE_PROJECT_NAME=etcs-ci-$(od -An -N4 -tx1 /dev/urandom | tr -d ' \n')
export COMPOSE_PROJECT_NAME
job=$COMPOSE_PROJECT_NAME-run

finish() {
    local status=$?
    set +e
    # A job that is cancelled still hands in the runs that have ended.
    if docker stop "$job" >/dev/null 2>&1; then
        if docker cp "$job:/var/tmp/out/." "$out" >/dev/null 2>&1; then
            echo "The job's results are in $out"
        elif ((status < 2)); then
            status=2 # Without a result, a failure is not the device's.
        fi
        docker rm --volumes "$job" >/dev/null
    elif ((status < 128)); then
        status=2
    fi
    COMPOSE_PROFILES=$service "${compose[@]}" down --volumes --rmi local
    exit "$status"
}
trap finish EXIT
trap 'exit 130' INT
trap 'exit 143' TERM

# The results are copied out of a volume, which also works where the engine does not see OUT.
"${compose[@]}" run -T --name "$job" "${options[@]}" --volume /var/tmp "$service" \
    run --shard "$shard" --json /var/tmp/out/result.json --junit /var/tmp/out/junit.xml \
    --traces /var/tmp/out/traces "$@" </dev/null &
wait $!
