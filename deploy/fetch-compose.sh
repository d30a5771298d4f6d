#!/usr/bin/env bash
# Gives `docker compose` (version 2) to a Debian 12 host, whose own package is still version 1.
# It takes the one program out of Debian 13's package. apt's sources and packages stay as they are.
set -euo pipefail
. "$(dirname "$0")/debian.sh"

plugins=${1:-${DOCKER_CONFIG:-$HOME/.docker}/cli-plugins}
mirror=$(debian_mirror)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chmod 755 "$work"
mkdir -p "$work/lists/partial"
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg target=Packages] $mirror trixie main" \
    >"$work/sources.list"
apt=(apt-get -qq -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=/dev/null
    -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work" -o Dir::State::Status=/dev/null
    -o "APT::Sandbox::User=$(id -un)")
"${apt[@]}" update --error-on=any
(cd "$work" && "${apt[@]}" download docker-compose && dpkg -x docker-compose_*.deb files)
install -D "$work/files/usr/libexec/docker/cli-plugins/docker-compose" "$plugins/docker-compose"
"$plugins/docker-compose" version
