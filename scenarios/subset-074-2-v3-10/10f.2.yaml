# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10f.2
title: An STM that does not answer the data view is ordered to FA, and one with no values is not
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.8.1.2, SUBSET-035 10.8.1.5]
combinations: {L1: SR, LNTC: SN}
alternatives: {state: [CS, HS, DA]}
exclude: [{level: L1, state: DA}, {level: LNTC, state: [CS, HS]}]
start: {use: mission-of-two}
steps:
  - {step: 1, use: views-two}
  - {step: 2, at: T2 + 8 s, do: {use: message-14c}, expect_no: {use: failure, ntc: Y, for: 2 s + Ts16}}
  - {step: 3, expect: {use: time-out, check: fail-X, after: T1}}
  - {step: 3, expect_no: {dmi: {viewed: X}, since: T1, until: T1 + 10 s + Ts13}}
  - step: 4
    instead:
      use: paging
      expect_still: {dmi: {window: data_view, not_viewed: [X, Y]}, since: T1 + 10 s + Ts13, until: T1 + 11 s + Ts13}
never: [{use: fail-X, until: T1 + 9500 ms}, {use: failure, ntc: Y}]
always: {mode: unchanged}
end: [{stm_state: FA}, {stm_state: unchanged, ntc: Y}, {use: unchanged}]
