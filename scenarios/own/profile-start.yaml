# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.profile-start
title: An on-sight area begins at the max safe front end, and goes with the next authority
source: own
requirements: ["SUBSET-026 4.6.3 [40]", SUBSET-026 3.12.4.3]
combinations: {L2: FS}
steps:
  - step: 1
    do:
      radio: {message: 3, packets: [15, 21, 27, {packet: 80, D_MAMODE: 25 m ahead, L_ACKMAMODE: 0, Q_MAMODE: 0}]}
  - step: 2
    note: >-
      At a walk, so that the braking curve to the area does not intervene. The max safe front end is 11 to 21 m
      ahead of the true one, so it gets there after 4 to 15 s.
    do: {drive: {speed: 1 m/s}}
    wait: 3 s
    expect_no: {mode: OS}
    expect: [{mode: OS, within: 13.5 s}, {dmi: {shown: ack OS}, within: 13.5 s}]
  - {step: 3, do: {acknowledge: ack OS}}
  - {step: 4, do: {radio: {message: 3, packets: [15, 21, 27]}}, expect: {mode: FS}}
