# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.handover-border-group
title: The group at the border hands the train over, announced or not, and the new RBC becomes the last known one
source: own
requirements: [SUBSET-026 5.15.1.3, SUBSET-026 3.15.1.3.1, SUBSET-026 3.5.3.13]
combinations: {L2: FS}
alternatives: {announcement: [given, none]}
start:
  do:
    - when: {announcement: given}
      radio: {message: 24, packets: [{packet: 131, D_RBCTR: 1500 m ahead, NID_RBC: 8}]}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 131, D_RBCTR: 0, NID_RBC: 8}]}}
    expect: {radio: {rbc: 7, message: 136}}
  - step: 2
    do: {drive: {to: handover, front: min_safe_rear}}
    expect:
      - {radio: {rbc: 7, message: 156}, within: 20 s}
      - {when: {radio_sessions: 1}, radio: {rbc: 8, message: 129}, within: 35 s}
  - step: 3
    do: {radio: {rbc: 8, message: 24, packets: [{packet: 42, Q_RBC: 0, NID_RBC: 8}]}}
    expect: {radio: {rbc: 8, event: disconnect}, within: 10 s}
  - step: 4
    do: {balise: {packets: [{packet: 42, NID_RBC: 16383}]}}
    expect: {radio: {rbc: 8, event: connect}}
end: {mode: FS}
