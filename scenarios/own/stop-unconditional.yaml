# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.stop-unconditional
title: An unconditional emergency stop trips the train within a second
source: own
requirements: [SUBSET-026 3.10.2.3, "SUBSET-026 4.6.3 [20]", SUBSET-041 5.2.1.6]
combinations: {L2: FS}
steps:
  - step: 1
    do: {radio: {message: 16, high_priority: true}}
    expect:
      - {tiu: {emergency_brake: applied}, within: 1 s}
      - {mode: TR}
      - {radio: {message: 147, NID_EM: 1, Q_EMERGENCYSTOP: 2}}
