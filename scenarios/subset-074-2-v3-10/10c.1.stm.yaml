# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10c.1.stm
title: An STM answers the data view with its values, within the limits of size
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
under_test: stm
requirements: [SUBSET-035 9.3.1.4, SUBSET-035 10.8.1.3, SUBSET-035 15.2.1.3, SUBSET-035 15.2.1.4]
combinations: {L1: FS, LNTC: SN}
alternatives: {state: [CS, HS, DA]}
exclude: [{level: L1, state: DA}, {level: LNTC, state: [CS, HS]}]
start: {stm: $state, data_view: true}
steps:
  - step: 1
    do: {use: view-request}
    expect: {use: whole-answer, in: $state, packet: 183, within: 10 s}
never: {use: stm-failure}
end: {stm_state: unchanged}
