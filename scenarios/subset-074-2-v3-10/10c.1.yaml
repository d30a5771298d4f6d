# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10c.1
title: The data view shows what one STM sends in two parts, and nothing for another
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
note: >-
  Both STMs answer at the same time, so step 3 also gives the input of step 4.
requirements: [SUBSET-035 10.8.1.2, SUBSET-035 10.8.1.4, SUBSET-035 10.8.1.5, SUBSET-035 15.2.1.3,
  SUBSET-035 15.2.1.4]
combinations: {L1: FS, LNTC: SN}
alternatives: {state: [CS, HS, DA]}
exclude: [{level: L1, state: DA}, {level: LNTC, state: [CS, HS]}]
start: {use: mission-of-two}
steps:
  - {step: 1, use: views-two}
  - {step: 2, at: T1 + 1 s, do: {use: message-14a}, expect_no: {use: nothing-happens, after: T1}}
  - {step: 3, at: T1 + 8 s, do: [{use: message-14b}, {use: message-14c}], expect_no: {use: failure, for: 2 s + Ts16}}
  - {step: 4, expect_no: {use: failure, ntc: Y, for: 2 s + Ts16}}
  - step: 5
    instead:
      use: paging
      expect: {dmi: {viewed: X, not_viewed: Y, ntc_data: {use: view-of-X}}, within: Ts13}
never: [{use: failure}, {use: failure, ntc: Y}]
always: {mode: unchanged}
end: [{stm_state: unchanged}, {stm_state: unchanged, ntc: Y}, {use: unchanged}]
