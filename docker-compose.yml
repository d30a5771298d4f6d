# The lab in seven containers. See docs/deployment.md.
#
#   docker compose up --build --wait
#   docker compose exec -T orchestrator token
#
# Then open http://127.0.0.1:8080.

x-container: &container
  build:
    context: .
    args:
      BASE_IMAGE: ${ETCS_LAB_BASE_IMAGE:-python:3.11-slim-bookworm}
      WHEELS: ${ETCS_LAB_WHEELS:-.}
  init: true
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-node: &node
  <<: *container
  networks: [bench]
  healthcheck:
    test: [CMD, python3, -m, etcs_node.probe, "127.0.0.1:50051"]
    interval: 10s
    timeout: 8s
    retries: 3
    start_period: 30s

services:
  orchestrator:
    <<: *container
    command: serve --host 0.0.0.0 --data /data --token-file /data/token
    environment:
      # Left empty, the first start makes a random token and keeps it in /data/token.
      ETCS_LAB_TOKEN: ${ETCS_LAB_TOKEN:-}
      # Each name stands for all replicas of its service.
      ETCS_LAB_NODES: ${ETCS_LAB_NODES:-evc=evc:50051,rbc=rbc:50051,stm=stm-a:50051,stm=stm-b:50051,balise=balise:50051,odometry=odometry:50051}
      ETCS_LAB_PRUNE_AFTER: ${ETCS_LAB_PRUNE_AFTER:-}
      ETCS_LAB_PRUNE_ABOVE: ${ETCS_LAB_PRUNE_ABOVE:-}
    ports: ["${ETCS_LAB_ADDRESS:-127.0.0.1}:${ETCS_LAB_PORT:-8080}:8080"]
    networks: [default, bench]
    volumes: ["results:/data"]
    stop_grace_period: 20s
    healthcheck:
      test: [CMD, healthcheck]
      interval: 10s
      timeout: 8s
      retries: 3
      start_period: 30s
    depends_on:
      evc: {condition: service_healthy}
      rbc: {condition: service_healthy}
      stm-a: {condition: service_healthy}
      stm-b: {condition: service_healthy}
      balise: {condition: service_healthy}
      odometry: {condition: service_healthy}

  evc:
    <<: *node
    command: node evc --listen 0.0.0.0:50051

  rbc:
    <<: *node
    command: node rbc --listen 0.0.0.0:50051

  stm-a:
    <<: *node
    command: node stm --listen 0.0.0.0:50051

  stm-b:
    <<: *node
    command: node stm --listen 0.0.0.0:50051

  balise:
    <<: *node
    command: node balise --listen 0.0.0.0:50051

  odometry:
    <<: *node
    command: node odometry --listen 0.0.0.0:50051

  # `up` does not start this one. It runs one command on the host's network, for deploy/ci-shard.sh.
  job:
    <<: *container
    profiles: [job]
    restart: "no"
    network_mode: host
    environment:
      ETCS_LAB_TOKEN: ${ETCS_LAB_TOKEN:-}
      ETCS_LAB_NODES: ${ETCS_LAB_NODES:-}

networks:
  bench:
    internal: true

volumes:
  results:
