# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10b.1.stm
title: An STM asks for its national data during a mission, and takes it
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
under_test: stm
requirements: [SUBSET-035 9.3.1.4, SUBSET-035 10.7.3.6, SUBSET-035 10.7.4.5, SUBSET-035 10.7.4.8,
  SUBSET-035 15.2.1]
combinations: {L1: FS, LNTC: SN}
alternatives: {state: [CS, HS, DA]}
exclude: [{level: L1, state: DA}, {level: LNTC, state: [CS, HS]}]
start: {stm: $state, needs_data: true}
steps:
  - {step: 1, do: {use: train-data-to-stm}, expect_still: {stm_state: unchanged, for: 100 ms}}
  - {step: 2, expect: {use: data-request, in: $state, by: T0 + 10 s}}
  - {step: 3, at: asked + 1 s, do: {answer: request}, expect: {use: whole-answer, in: $state, within: 10 s}}
  - {step: 4, do: {answer: to_end}, expect_still: {stm_state: unchanged, for: 100 ms}}
  - {step: 5, expect: {use: end-of-entry, in: $state, within: 10 s, mark: T2}}
  - {step: 6, at: T2 + 1 s, use: stm-is-stopped}
never: {use: stm-failure}
end: {stm_state: unchanged}
