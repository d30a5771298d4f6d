# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5c.8
title: A national trip across the border delays the new STM, which then fails to report DA
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.3.3.3, SUBSET-035 10.3.3.4,
  SUBSET-035 10.3.3.8, SUBSET-035 10.5.1.1, SUBSET-035 10.13.1.1, SUBSET-035 10.14.1.1,
  SUBSET-035 13.2.1.2]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
start: [{use: announced}, {use: both-silent}]
steps:
  - {step: 1, do: {use: national-trip}, wait: 4.5 s, expect_no: [{use: any-order}, {tiu: {emergency_brake: applied}}]}
  - {step: 2, use: crosses, expect: {tiu: {emergency_brake: applied}, within: 5 s}}
  - {step: 3, at: T1 + 4 s, do: {use: national-trip}, expect_no: {use: any-order, for: 0.1 s}}
  - {step: 4, do: {use: brake-command}, expect: {tiu: {service_brake: applied}, within: 5 s}}
  - {step: 5, at: step 3 + 9 s, do: {use: national-trip}, expect_no: {use: any-order, for: 0.1 s}}
  - {step: 6, do: {use: trip-objects}, expect: {use: trip-shown, within: 5 s}}
  - {step: 7, use: old-stm-reports, at: step 5 + 9 s, expect: {use: trip-over, lasts: false}}
  - {step: 8, do: {use: report-to-functions, state: CS}, expect_no: {use: order, state: FA, for: 0.3 s}}
  - {step: 9, expect: {use: new-stm-times-out}}
  - {step: 10, use: failure-acknowledged, at: T3 + 10 s, ntc: Y}
never: [{use: order, state: FA}, {use: any-order, ntc: Y, until: step 7}]
always: [{tiu: {emergency_brake: applied}, since: step 3, until: step 7}, {use: objects-gone}]
end:
  - {use: old-in-cs}
  - {use: connected}
  - {use: order, state: FA, ntc: Y}
  - {speed: {speed_kmh: 0}}
  - {use: in-level-y}
