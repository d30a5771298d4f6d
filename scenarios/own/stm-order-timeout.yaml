# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.stm-order-timeout
title: An STM that leaves an order unconfirmed is ordered to FA, after 10 s or for DA after 5 s
source: own
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.14.1.1]
combinations: {L1: FS}
alternatives: {order: [HS, DA]}
start:
  stm: CS
  do: {stm_order: {ignore_orders: [6, 7]}, note: HS and DA}
steps:
  - step: 1
    when: {order: HS}
    do: {balise: {packets: [{packet: 41, M_LEVELTR: LNTC, D_LEVELTR: 2500 m}]}}
    expect: {stm: {packets: [{packet: 14, NID_STMSTATEORDER: HS}]}}
  - step: 1
    when: {order: DA}
    do: {balise: {packets: [{packet: 41, M_LEVELTR: LNTC}]}}
    expect: {stm: {packets: [{packet: 14, NID_STMSTATEORDER: DA}]}}
  - {step: 2, when: {order: HS}, wait: 10 s, expect_no: {stm: {packets: [{packet: 14, NID_STMSTATEORDER: FA}]}}}
  - {step: 2, when: {order: DA}, wait: 5 s, expect_no: {stm: {packets: [{packet: 14, NID_STMSTATEORDER: FA}]}}}
  - step: 3
    note: The time-out runs from the order, which has a response time of its own.
    expect:
      - {stm: {packets: [{packet: 14, NID_STMSTATEORDER: FA}]}, within: 3 s}
      - {dmi: {message: ntc_failed}, within: 3 s}
      - {when: {order: DA}, tiu: {emergency_brake: applied}, within: 3 s}
end: {stm_state: FA}
