#!/usr/bin/env bash
# Makes in ./pki the certificates that deploy/compose.tls.yml mounts. Each NAME is a host name or IP address
# by which clients reach the service, besides loopback. An authority that is already there is kept.
set -euo pipefail
cd "$(dirname "$0")/.."

service=DNS:orchestrator,DNS:localhost,IP:127.0.0.1
for name; do
    if [[ $name =~ ^[0-9.]+$|^[0-9a-fA-F.]*:[0-9a-fA-F.]*:[0-9a-fA-F:.]*$ ]]; then
        service+=,IP:$name
    elif [[ $name =~ ^[[:alnum:]*][[:alnum:]._-]*$ ]]; then
        service+=,DNS:$name
    else
        echo "usage: make-certificates.sh [NAME...]; '$name' is no host name or IP address" >&2
        exit 2
    fi
done

certificate() {
    local name=$1 said
    shift
    said=$(openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -subj "/CN=$name" \
        -keyout "$name.key" -out "$name.pem" "$@" 2>&1) || { echo "$said" >&2 && exit 1; }
}

# The containers run as a user of their own, so their keys are readable and the closed folder guards them.
leaf() {
    certificate "$1" -days 365 -CA ca.pem -CAkey ca.key -addext basicConstraints=critical,CA:FALSE \
        -addext keyUsage=critical,digitalSignature -addext "subjectAltName=$2"
    chmod 644 "$1.key" "$1.pem"
}

mkdir -p pki
chmod 700 pki
cd pki
[[ -e ca.pem ]] || certificate ca -days 3650 -addext keyUsage=critical,keyCertSign
chmod 644 ca.pem
leaf orchestrator "$service"
for node in evc rbc stm-a stm-b balise odometry; do
    leaf "$node" "DNS:$node"
done
echo "The certificates are in $PWD, and are valid for a year. Give clients ca.pem."
