# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.braking-distance
title: A permitted braking distance becomes a speed restriction
source: own
requirements: [SUBSET-026 3.11.11.6, SUBSET-026 3.11.11.7, SUBSET-026 3.7.3.2]
note: >-
  The emergency brake stops the train within 410 m from 69.2 to 70.8 km/h, with 6.52 s of delay and the antenna 0 to 15 m
  behind the front. Less 7.5 km/h and rounded down, that is 60 km/h. With the service brake and its build-up
  time of 0 to 6.4 s, on an ascent of 20 per mille, 410 m give 50 to 70 km/h.
combinations: {L2: FS}
alternatives: {brake: [emergency, service]}
start: {national_values: {Q_NVINHSMICPERM: 1}}
steps:
  - step: 1
    when: {brake: emergency}
    do:
      radio: {message: 24, packets: [{packet: 52, D_PBD: 410 m, G_PBDSR: 0, D_PBDSR: 0, L_PBDSR: 500 m}]}
    expect: {speed: {permitted_kmh: 60}}
  - step: 1
    when: {brake: service}
    do:
      radio:
        message: 24
        packets: [{packet: 52, D_PBD: 410 m, G_PBDSR: 20, Q_PBDSR: 1, D_PBDSR: 0, L_PBDSR: 500 m}]
    expect: {speed: {permitted_kmh: [50, 55, 60, 65, 70]}}
  - step: 2
    do: {radio: {message: 24, packets: [{packet: 52, Q_TRACKINIT: 1, D_TRACKINIT: 0}]}}
    expect: {speed: {permitted_kmh: 160}}
