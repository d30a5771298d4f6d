# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5c.9
title: An old STM that falls silent in its national trip is failed, and the brake holds to standstill
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.3.3, SUBSET-035 10.5.1.1, SUBSET-035 10.13.1.1,
  SUBSET-035 10.14.1.1, SUBSET-035 13.2.1.2]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
note: The train slows at 0.4 m/s2, so that it is still moving when a slow on-board reaches step 6.
start: [{use: announced}, {use: with-objects}, {use: both-silent, do: {train: {emergency_brake_mm_s2: 400}}}]
steps:
  - {step: 1, do: {use: national-trip}, wait: 4.5 s, expect_no: [{use: any-order}, {tiu: {emergency_brake: applied}}]}
  - {step: 2, use: crosses, expect: {tiu: {emergency_brake: applied}, within: 5 s}}
  - {step: 3, expect: {use: old-stm-times-out}}
  - {step: 4, use: reports, at: T3 + 4 s, state: DA, ntc: Y, for: 0.5 s}
  - {step: 5, use: reports-to-functions, at: T3 + 5 s, state: DA, ntc: Y, for: 1 s}
  - {step: 6, do: {drive: stop}, expect: {tiu: {emergency_brake: released}, within: 10 s}}
never: {use: order, state: FA, ntc: Y}
always: [{use: objects-gone}, {tiu: {emergency_brake: applied}, since: step 2 + 5 s, until: step 6}]
end: [{use: taken-over}, {speed: {speed_kmh: 0}}]
