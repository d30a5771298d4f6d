# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3i.1
title: An STM that is still in CO at its border is ordered to FA
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.3.4, SUBSET-035 10.3.3.8, SUBSET-035 10.14.1.1]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start:
  stm: CO
  speed: 36 km/h
  do: [{use: silent}, {use: no-braking}, {use: announcement, levels: {use: ntc}}, {acknowledge: ack LNTC}]
steps:
  - {step: 1, expect_still: {use: stop-at-border, since: T0 + Ts3, for: 3 s}}
  - step: 2
    do: {use: border-group, levels: {use: ntc}}
    expect:
      - {use: ordered, state: FA, mark: T1}
      - {use: status-ntc, mode: SN, within: 5 s}
      - {dmi: {message: ntc_failed}, by: T1 + Ts23}
  - {step: 3, at: T1 + 1 s, do: {use: report, state: FA}, expect_no: {use: any-order}}
  - step: 3
    note: The last row of step 2. The target speed of 0 may have brought the brake before the border.
    expect_still: {tiu: {emergency_brake: applied}, since: step 2 + 5 s, for: 1 s}
  - {step: 4, use: failure-acknowledged, at: T1 + 10 s}
end: [{use: in-state, state: FA}, {tiu: {emergency_brake: applied}}, {use: in-ntc}, {use: kept}]
