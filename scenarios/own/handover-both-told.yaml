# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.handover-both-told
title: While it has both sessions, the train reports its position and the end of its mission to both RBCs
source: own
requirements: [SUBSET-026 3.15.1.3.4, SUBSET-026 3.15.1.3.4.1]
combinations: {L2: FS}
start: {radio_sessions: 2}
steps:
  - step: 1
    do: {radio: {message: 24, packets: [{packet: 131, D_RBCTR: 1000 m ahead, NID_RBC: 8}]}}
    expect: {radio: {rbc: 8, message: 129}, within: 10 s}
  - step: 2
    do: {balise: {}}
    expect: [{radio: {rbc: 7, message: 136}}, {radio: {rbc: 8, message: 136}}]
  - {step: 3, do: {drive: stop}, expect: {radio: {rbc: 8, message: 136}}}
  - step: 4
    do: {train: {cab: none}}
    expect:
      - radio: {rbc: 7, message: 150}
      - radio: {rbc: 8, message: 150}
      - {radio: {rbc: 7, message: 156}, within: 10 s}
      - {radio: {rbc: 8, message: 156}, within: 10 s}
end: {session: none}
