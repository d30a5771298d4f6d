# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10b.4
title: An STM that needs no national data ends the entry and is not offered
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
note: >-
  With no STM in need of data, a DMI does not open the selection window at all (ERA_ERTMS_015560 12.7.2.4, D1).
requirements: [SUBSET-035 10.4.1.7, SUBSET-035 10.7.4.1, SUBSET-035 10.7.4.2, SUBSET-035 10.7.4.3]
combinations: {L1: OS, LNTC: SN}
alternatives: {state: [CS, HS, DA]}
exclude: [{level: L1, state: DA}, {level: LNTC, state: [CS, HS]}]
start: {use: mission, needs_data: false}
steps:
  - {step: 1, use: train-data}
  - {step: 2, at: T1 + 8 s, use: ends-entry, in: $state, expect_no: {dmi: {waiting: X}, for: Ts2 + 100 ms}}
never: {use: failure}
always: {mode: unchanged}
end: [{stm_state: unchanged}, {use: unchanged}]
