# HTTPS for the service, and mutual TLS between it and every node. See docs/deployment.md.
# Each container gets its own key, and none gets the authority's.

x-tls: &tls
  environment:
    ETCS_LAB_NODE_CA: /run/secrets/ca.pem
    ETCS_LAB_NODE_CERT: /run/secrets/own.pem
    ETCS_LAB_NODE_KEY: /run/secrets/own.key

services:
  orchestrator:
    <<: *tls
    command: >-
      serve --host 0.0.0.0 --data /data --token-file /data/token
      --tls-cert /run/secrets/own.pem --tls-key /run/secrets/own.key
    secrets:
      - ca.pem
      - {source: orchestrator.pem, target: own.pem}
      - {source: orchestrator.key, target: own.key}

  evc:
    <<: *tls
    secrets: [ca.pem, {source: evc.pem, target: own.pem}, {source: evc.key, target: own.key}]

  rbc:
    <<: *tls
    secrets: [ca.pem, {source: rbc.pem, target: own.pem}, {source: rbc.key, target: own.key}]

  stm-a:
    <<: *tls
    secrets: [ca.pem, {source: stm-a.pem, target: own.pem}, {source: stm-a.key, target: own.key}]

  stm-b:
    <<: *tls
    secrets: [ca.pem, {source: stm-b.pem, target: own.pem}, {source: stm-b.key, target: own.key}]

  balise:
    <<: *tls
    secrets: [ca.pem, {source: balise.pem, target: own.pem}, {source: balise.key, target: own.key}]

  odometry:
    <<: *tls
    secrets: [ca.pem, {source: odometry.pem, target: own.pem}, {source: odometry.key, target: own.key}]

secrets:
  ca.pem: {file: pki/ca.pem}
  orchestrator.pem: {file: pki/orchestrator.pem}
  orchestrator.key: {file: pki/orchestrator.key}
  evc.pem: {file: pki/evc.pem}
  evc.key: {file: pki/evc.key}
  rbc.pem: {file: pki/rbc.pem}
  rbc.key: {file: pki/rbc.key}
  stm-a.pem: {file: pki/stm-a.pem}
  stm-a.key: {file: pki/stm-a.key}
  stm-b.pem: {file: pki/stm-b.pem}
  stm-b.key: {file: pki/stm-b.key}
  balise.pem: {file: pki/balise.pem}
  balise.key: {file: pki/balise.key}
  odometry.pem: {file: pki/odometry.pem}
  odometry.key: {file: pki/odometry.key}
