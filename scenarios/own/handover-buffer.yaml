# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.handover-buffer
title: The last three messages of the accepting RBC wait for the border, and beyond it the old RBC is not heeded
source: own
requirements: [SUBSET-026 3.15.1.3.5, SUBSET-026 3.15.1.3.6, SUBSET-026 4.8.5.2, SUBSET-026 4.8.5.3, SUBSET-026 4.8.5.5]
combinations: {L2: FS}
start: {radio_sessions: 2}
steps:
  - step: 1
    do: {radio: {message: 24, packets: [{packet: 131, D_RBCTR: 100 m ahead, NID_RBC: 8}]}}
    expect: {radio: {rbc: 8, message: 129}, within: 10 s}
  - step: 2
    do:
      - radio: {rbc: 8, message: 24, packets: [{packet: 72, X_TEXT: first}]}
      - radio: {rbc: 8, message: 24, packets: [{packet: 72, X_TEXT: second}]}
      - radio: {rbc: 8, message: 24, packets: [{packet: 72, X_TEXT: third}]}
      - radio: {rbc: 8, message: 24, packets: [{packet: 72, X_TEXT: fourth}]}
      - {radio: {rbc: 8, message: 24, M_ACK: 1}, note: An empty message takes no place in the buffer.}
    expect: {radio: {rbc: 8, message: 146}}
    expect_no: {dmi: {text: fourth}}
  - step: 3
    do: {radio: {rbc: 7, message: 24, packets: [{packet: 72, X_TEXT: still in charge}]}}
    expect: {dmi: {text: still in charge}}
  - step: 4
    do: {drive: {to: handover}}
    expect: [{dmi: {text: second}}, {dmi: {text: third}}, {dmi: {text: fourth}}]
  - step: 5
    do: {radio: {rbc: 7, message: 16}}
    expect_no: [{mode: TR}, {tiu: {emergency_brake: applied}}]
  - step: 6
    do: {radio: {rbc: 7, message: 24, packets: [{packet: 42, Q_RBC: 0}]}}
    expect: {radio: {rbc: 7, message: 156}}
never: [{dmi: {text: first}}, {radio: {rbc: 8, message: 156}}]
control: {do: {radio: {rbc: 8, message: 16}}, expect: {mode: TR}}
