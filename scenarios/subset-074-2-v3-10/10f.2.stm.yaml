# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10f.2.stm
title: An STM with no values for the data view says so
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
under_test: stm
requirements: [SUBSET-035 9.3.1.4, SUBSET-035 10.8.1.3]
combinations: {L1: FS, LNTC: SN}
alternatives: {state: [CS, HS, DA]}
exclude: [{level: L1, state: DA}, {level: LNTC, state: [CS, HS]}]
start: {stm: $state, data_view: false}
steps:
  - {step: 1, do: {use: view-request}, expect: {use: message-14c, ntc: X, in: $state, within: 10 s, first: true}}
never: {use: stm-failure}
end: {stm_state: unchanged}
