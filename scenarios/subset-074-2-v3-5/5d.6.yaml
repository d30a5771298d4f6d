# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5d.6
title: After a selection during a national trip, the new STM waits until the old reports CS
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 8.7.1.2, SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7,
  SUBSET-035 10.3.3.3, SUBSET-035 10.5.1.1, SUBSET-035 10.13.1.1, SUBSET-035 13.2.1.2]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
start: {use: tripped}
steps:
  - {step: 1, use: selects}
  - step: 2
    at: T1 + 4 s
    do: {use: national-trip}
    expect_no: [{use: any-order, for: 7.5 s}, {use: any-order, ntc: Y, for: 7.5 s}]
  - {step: 3, use: old-stm-reports, at: T1 + 12 s, expect: {use: trip-over}}
  - {step: 4, use: reports-to-functions, at: T3 + 0.5 s, state: CS}
  - {step: 5, use: closes, at: T3 + 1.5 s, for: 0.5 s}
  - {step: 6, use: reports, at: T3 + 3 s, state: DA, ntc: Y, for: 0.5 s}
  - {step: 7, use: reports-to-functions, at: T3 + 4 s, state: DA, ntc: Y, for: 8 s}
never: [{use: order, state: FA}, {use: order, state: FA, ntc: Y}, {use: on-functions, since: step 5 + 1 s}]
always: {tiu: {emergency_brake: applied}, until: step 3}
end: [{use: handed-on}, {use: control-only}]
