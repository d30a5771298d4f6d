# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10b.3.stm
title: An STM stays in its state when its data entry is skipped
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
under_test: stm
requirements: [SUBSET-035 9.3.1.4, SUBSET-035 10.7.3.6, SUBSET-035 10.7.4.5]
combinations: {L1: FS, LNTC: SN}
alternatives: {state: [CS, HS, DA]}
exclude: [{level: L1, state: DA}, {level: LNTC, state: [CS, HS]}]
start: {stm: $state, needs_data: true}
steps:
  - {step: 1, do: {use: train-data-to-stm}, expect: {use: data-request, in: $state, by: T0 + 10 s}}
  - {step: 2, at: T0 + 10 s, use: stm-is-stopped}
never: {use: stm-failure}
end: {stm_state: unchanged}
