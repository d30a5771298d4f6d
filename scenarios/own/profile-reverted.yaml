# yaml-language-server: $schema=../../docs/scenario.schema.json
id: srs.profile-reverted
title: OS holds when a new group narrows the confidence interval in rear of the area
source: own
requirements: [SUBSET-026 A.3.5.1]
combinations: {L2: FS}
start: {speed: 18 km/h}
steps:
  - step: 1
    note: After 900 m without a group, the max safe front end is some 30 m ahead of the train.
    do:
      - drive: {to: 900 m ahead}
      - radio: {message: 3, packets: [15, 21, 27, {packet: 80, M_MAMODE: OS, D_MAMODE: 60 m ahead, L_ACKMAMODE: 0}]}
  - step: 2
    expect: [{mode: OS, within: 12 s}, {dmi: {shown: ack OS}, within: 12 s}]
  - step: 3
    note: The group shrinks the confidence interval, which puts the max safe front end in rear of the area again.
    do: [{acknowledge: ack OS}, {balise: {packets: []}}]
    expect_no: {mode: FS}
