# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10f.3
title: The data view shows one STM's values under their title, while the silent STM is ordered to FA
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
note: >-
  The document has two steps 3.
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.7.3.8, SUBSET-035 10.8.1.2, SUBSET-035 10.8.1.4,
  SUBSET-035 10.8.1.5]
combinations: {L0: UN, LNTC: SN}
alternatives: {state: [CS, HS, DA]}
exclude: [{level: L0, state: DA}, {level: LNTC, state: [CS, HS]}]
start: [{use: mission-of-two}, {ntc_dialogue: {view_title: STM Simulator Data View}}]
steps:
  - {step: 1, use: views-two}
  - {step: 2, at: T1 + 1 s, do: {use: message-14a}, expect_no: {use: nothing-happens, after: T1}}
  - {step: 3, at: T1 + 8 s, do: {use: message-14b}, expect_no: {use: failure, for: 2 s + Ts16}}
  - {step: 3, expect: {use: time-out, check: fail-Y, after: T2}}
  - step: 4
    instead:
      use: paging
      expect:
        dmi: {viewed: X, not_viewed: Y, ntc_data: {use: view-of-X, title: STM Simulator Data View}}
        by: T2 + 10 s + Ts13
never: [{use: failure}, {use: fail-Y, until: T2 + 9500 ms}]
always: {mode: unchanged}
end: [{stm_state: unchanged}, {stm_state: FA, ntc: Y}, {use: unchanged}]
