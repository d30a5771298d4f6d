# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.11a.1.stm
title: An STM asks to test, and reports the result once it is permitted
source: SUBSET-074-2-11 v3.1.0
part: 11
include: [stm]
note: >-
  An STM that tests in some states only is run with those alone.
under_test: stm
requirements: [SUBSET-035 10.9.1.3]
combinations: {L1: [SB, FS], LNTC: SN}
alternatives: {state: [PO, CO, DE, CS, HS, DA]}
exclude:
  - {mode: SB, state: [CS, HS, DA]}
  - {mode: FS, state: [PO, CO, DE, DA]}
  - {mode: SN, state: [PO, CO, DE, CS, HS]}
start: [{stm: $state}, {when: {state: CO}, train_data: awaited}]
steps:
  - step: 1
    do: {national: test}
    expect: {stm: {function: control, packets: [{packet: 15, NID_STMSTATE: $state}, 21]}, within: Ts4}
  - step: 2
    at: T0 + Ts4 + 5 s
    do: {stm: {packets: [22]}}
    expect: {stm: {function: control, packets: [{packet: 15, NID_STMSTATE: $state}, 23]}, within: Ts5}
never: {stm: {packets: [23]}, until: step 2}
end: {stm_state: unchanged}
