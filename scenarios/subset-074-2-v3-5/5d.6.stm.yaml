# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5d.6.stm
title: An STM in a national trip follows a conditional order only when the trip is over
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 8.7.1.2, SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.4]
under_test: stm
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
note: The trip ends once it has been reported after the order, and no sooner than 4 s after that.
start: {stm: DA, do: {national: trip}}
steps:
  - step: 1
    expect: {use: national-trip, since: power_on, by: T0 + 10 s}
  - step: 1
    do: {use: ntc-and-order, of: Y, mode: SN, order: C-CS}
    mark: T1
    expect: {use: national-trip, within: 10 s}
    expect_still: {stm_state: DA, for: 3.5 s}
  - {step: 2, at: T1 + 4 s, do: {national: end_trip}, mark: T2, expect: {use: report, state: CS, within: 10 s}}
  - {step: 2, use: tells-or-closes, by: 'T2 + max(Ts19, Ts20)'}
  - {step: 3, use: told}
  - {step: 4, use: new-stm}
never: {stm_state: FA}
end: {stm_state: DA}
