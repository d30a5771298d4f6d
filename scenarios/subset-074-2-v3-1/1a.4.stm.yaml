# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.1a.4.stm
title: An STM takes a new language, and obeys the orders to HS and DA
source: SUBSET-074-2-1 v3.1.0
part: 1
note: >-
  Step 3 is the second of the two rows that the table numbers 2.
under_test: stm
requirements: [SUBSET-035 9.2.1.1, SUBSET-035 9.2.1.2, SUBSET-035 9.3.1.4]
include: [stm, stm-start-up]
combinations: {L1: SB}
start: {stm: CS}
steps:
  - step: 1
    do: {stm: {packets: [{packet: 30, NID_DRV_LANG: 0x6465}]}}
    expect_still: {stm_state: CS, for: 1.5 s}
  - step: 2
    at: T0 + 2 s
    do:
      stm:
        packets: [{packet: 5, M_LEVEL: LNTC, NID_NTC: X, M_MODESTM: SB}, {packet: 14, NID_STMSTATEORDER: HS}]
    expect: {use: report, state: HS, within: 10 s}
  - {step: 3, at: T0 + 14 s, do: {use: status-ntc, mode: SN}, expect_still: {stm_state: HS, for: 400 ms}}
  - {step: 5, at: T0 + 14.5 s, do: {use: order, state: DA}, expect_no: {use: report, state: FA, for: 200 ms}}
  - step: 6
    note: A standing rule holds it to the same report on every other connection that it has open.
    expect: {use: report, state: DA, within: 5 s}
end: {stm_state: DA}
