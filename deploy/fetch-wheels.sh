#!/usr/bin/env bash
# Fetches into build/wheels all that the image needs, so that it builds without a network.
# The host must be Linux on the image's architecture.
set -euo pipefail

base=${1:?usage: fetch-wheels.sh BASE_IMAGE}
python=${PYTHON:-python3}
cd "$(dirname "$0")/.."

version=$(docker run --rm --network none "$base" python3 -c 'import platform; print(platform.python_version())')
mkdir -p build/wheels
"$python" deploy/requirements.py dependencies build >build/requirements.txt
"$python" -m pip download --quiet --disable-pip-version-check --dest build/wheels --only-binary :all: \
    --python-version "$version" -c constraints.txt -r build/requirements.txt
