# The lab across the hosts of a Docker Swarm. See docs/deployment.md.
version: "3.8"

x-node: &node
  image: ${ETCS_LAB_IMAGE:?name an image built from the Dockerfile that every host can get}
  init: true
  read_only: true
  cap_drop: [ALL]
  networks: [bench]
  healthcheck:
    test: [CMD, python3, -m, etcs_node.probe, "127.0.0.1:50051"]
    interval: 10s
    timeout: 8s
    retries: 3
    start_period: 30s
  deploy:
    # A name then resolves to every replica, not to one virtual address, and the orchestrator spreads the runs.
    endpoint_mode: dnsrr
    replicas: ${ETCS_LAB_REPLICAS:-1}

services:
  orchestrator:
    image: ${ETCS_LAB_IMAGE}
    command: serve --host 0.0.0.0 --data /data --token-file /run/secrets/etcs-lab-token
    init: true
    cap_drop: [ALL]
    environment:
      ETCS_LAB_NODES: ${ETCS_LAB_NODES:-evc=evc:50051,rbc=rbc:50051,stm=stm-a:50051,stm=stm-b:50051,balise=balise:50051,odometry=odometry:50051}
      ETCS_LAB_PRUNE_AFTER: ${ETCS_LAB_PRUNE_AFTER:-}
      ETCS_LAB_PRUNE_ABOVE: ${ETCS_LAB_PRUNE_ABOVE:-}
    secrets: [etcs-lab-token]
    # Swarm cannot publish on loopback alone: this port is open on the orchestrator's host.
    ports:
      - target: 8080
        published: ${ETCS_LAB_PORT:-8080}
        mode: host
    networks: [bench]
    volumes: ["results:/data"]
    stop_grace_period: 20s
    healthcheck:
      test: [CMD, healthcheck]
      interval: 10s
      timeout: 8s
      retries: 3
      start_period: 30s
    deploy:
      replicas: 1
      placement:
        # The volume is local to a host, so the orchestrator must stay on one.
        constraints: ["node.labels.etcs-lab-results == true"]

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

networks:
  bench:
    driver: overlay

volumes:
  results:

secrets:
  etcs-lab-token:
    external: true
