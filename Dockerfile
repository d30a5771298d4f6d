# One image for the orchestrator and every node. The base needs python3 (3.11 or later) with venv.
ARG BASE_IMAGE=python:3.11-slim-bookworm

FROM ${BASE_IMAGE} AS build
# With WHEELS=build/wheels (see deploy/fetch-wheels.sh) the build needs no network.
ARG WHEELS=.
WORKDIR /source
COPY pyproject.toml constraints.txt deploy/requirements.py ${WHEELS}/*.whl ./
ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_CONSTRAINT=/source/constraints.txt
RUN python3 -m venv /opt/etcs-lab \
    && if [ "$WHEELS" != . ]; then printf '[global]\nno-index = true\nfind-links = /source\n' >/etc/pip.conf; fi \
    && python3 requirements.py dependencies >requirements.txt \
    && /opt/etcs-lab/bin/pip install --quiet -r requirements.txt
COPY . .
# `list` writes the index of the cases, which a read-only container could not.
RUN /opt/etcs-lab/bin/pip install --quiet --no-deps . \
    && /opt/etcs-lab/bin/etcs-lab list >/dev/null \
    && install -m 755 deploy/healthcheck.py /opt/etcs-lab/bin/healthcheck \
    && install -m 755 deploy/token.sh /opt/etcs-lab/bin/token

FROM ${BASE_IMAGE}
RUN useradd --uid 10001 --no-create-home --home-dir /data etcs && install -d -o etcs -g etcs /data
ENV PATH=/opt/etcs-lab/bin:$PATH PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
ENTRYPOINT ["etcs-lab"]
CMD ["serve", "--host", "0.0.0.0", "--data", "/data", "--token-file", "/data/token"]
# Last, so that a change to the sources rebuilds one layer.
COPY --from=build /opt/etcs-lab /opt/etcs-lab
