# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.handover-withdrawn
title: No handover takes place at a border that a new order has replaced, or that a shortened MA has deleted
source: own
requirements: [SUBSET-026 5.15.1.5, SUBSET-026 A.3.4, SUBSET-026 4.8.5.4]
combinations: {L2: FS}
alternatives: {by: [order, authority]}
start: {radio_sessions: 2}
steps:
  - step: 1
    do: {radio: {message: 24, packets: [{packet: 131, D_RBCTR: 200 m ahead, NID_RBC: 8}]}}
    expect: {radio: {rbc: 8, message: 129}, within: 10 s}
  - step: 2
    do: {radio: {rbc: 8, message: 24, packets: [{packet: 72, X_TEXT: from RBC 8}]}}
    expect_no: {dmi: {text: from RBC 8}}
  - step: 3
    when: {by: order}
    do: {radio: {rbc: 7, message: 24, packets: [{packet: 131, D_RBCTR: 2000 m ahead, NID_RBC: 9}]}}
    expect: [{radio: {rbc: 8, message: 156}}, {radio: {rbc: 9, message: 129}, within: 15 s}]
  - step: 3
    when: {by: authority}
    do:
      - radio: {rbc: 7, message: 3, packets: [{packet: 15, L_ENDSECTION: 120 m ahead}]}
      - radio: {rbc: 7, message: 3, packets: [15, 21, 27]}
    expect_no: {radio: {rbc: 7, message: 156}}
  - step: 4
    do: [{drive: {to: 260 m ahead}}, {radio: {rbc: 7, message: 24, packets: [{packet: 72, X_TEXT: from RBC 7}]}}]
    expect: {dmi: {text: from RBC 7}}
never: {dmi: {text: from RBC 8}}
