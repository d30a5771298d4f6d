#!/usr/bin/env bash
# Builds a Python base image from Debian's packages, for a Debian host that reaches no image registry.
# Needs root. The release and the mirror are those that apt uses on this host.
set -euo pipefail
. "$(dirname "$0")/debian.sh"

image=${1:-etcs-lab-base:debian}

if [[ $EUID -ne 0 ]] || ! command -v apt-get >/dev/null; then
    echo "building a base image needs root on a Debian host" >&2
    exit 2
fi

suite=$(debian_release)
mirror=$(debian_mirror)

# debootstrap fetches with wget, which does not read apt's proxy setting.
eval "$(apt-config shell apt_proxy Acquire::http::Proxy)"
[[ -z ${apt_proxy:-} ]] || export http_proxy=$apt_proxy

work=$(mktemp -d)
trap 'rm -rf --one-file-system "$work"' EXIT
chmod 755 "$work"

# Unpacked rather than installed, so that the host stays as it is.
if ! command -v debootstrap >/dev/null; then
    (cd "$work" && apt-get -qq download debootstrap && dpkg -x debootstrap_*.deb tool)
    export DEBOOTSTRAP_DIR=$work/tool/usr/share/debootstrap PATH=$PATH:$work/tool/usr/sbin
fi

root=$work/root
echo "Building $image from Debian $suite"
debootstrap --variant=minbase --include=python3,python3-venv "$suite" "$root" "$mirror" | tail -n 3
rm -rf "$root"/var/cache/apt/archives/*.deb "$root"/var/lib/apt/lists/* "$root"/usr/share/{doc,locale,man}/*
tar -C "$root" -c . | docker import --change 'ENV LANG=C.UTF-8' \
    --change 'ENV PATH=/usr/local/bin:/usr/bin:/usr/sbin:/bin:/sbin' - "$image"
