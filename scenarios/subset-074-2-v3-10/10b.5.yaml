# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10b.5
title: Closing the desk during a mission ends national data entry
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
note: >-
  Closing the desk gives SB (SUBSET-026 4.6.3 [28]) and so CS (E4a), though the document has both unchanged.
requirements: [SUBSET-035 10.4.1.7, SUBSET-035 10.7.4.1, SUBSET-035 10.7.4.2, SUBSET-035 10.7.4.3,
  SUBSET-035 10.7.4.6]
combinations: {L1: LS, LNTC: SN}
alternatives: {state: [CS, HS, DA]}
exclude: [{level: L1, state: DA}, {level: LNTC, state: [CS, HS]}]
start: [{use: mission}, {use: configuration}]
steps:
  - {step: 1, use: train-data}
  - {step: 2, at: T1 + 8 s, do: {use: message-4e, in: $state}, expect: {use: offered}}
  - {step: 3, at: T1 + 8 s + Ts2, use: selects, of: 4e, mark: T2}
  - {step: 4, at: T2 + 5 s, do: {train: {cab: none}}, expect: {use: stop-flag, within: Ts11}}
never: {use: failure}
always: {mode: unchanged, until: step 4}
end: [{stm_state: CS}, {mode: SB}, {train: {cab: none}}, {not_observable: The train data is unchanged.}]
