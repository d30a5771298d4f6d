# yaml-language-server: $schema=../../docs/scenario.schema.json
id: srs.permitted-speed-on-request
title: SR shows no permitted speed unless the driver asks for it
source: own
requirements: [SUBSET-026 4.4.11.1.7]
combinations: {L1: FS}
steps:
  - step: 1
    do: {press: override}
    expect: {mode: SR}
    expect_no: {speed: {permitted_kmh: 30}}
