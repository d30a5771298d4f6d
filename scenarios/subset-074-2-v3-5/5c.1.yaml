# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5c.1
title: At the border the old STM goes to CS and the new to DA, under its max speed until then
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 8.7.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.5.1.1,
  SUBSET-035 10.12.2.1, SUBSET-035 13.2.1.2]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
note: The national values let the emergency brake go as soon as the speed is permitted again.
start:
  - {use: announced, speed: 100 km/h, run: 150 m, national_values: {Q_NVEMRRLS: 1}}
  - use: with-objects
  - {use: both-silent, do: {use: no-braking}}
steps:
  - {step: 1, do: {use: max-speed, v: 12}, wait: 3.6 s, expect_no: {tiu: {emergency_brake: applied}}}
  - {step: 2, use: crosses, expect: {tiu: {emergency_brake: applied}, within: 5 s}}
  - {step: 3, use: old-stm-reports}
  - {step: 4, use: reports-to-functions, at: T3 + 0.5 s, state: CS}
  - {step: 5, use: closes, at: T3 + 1.5 s, for: 0.5 s}
  - step: 6
    at: T3 + 3 s
    do: {use: report, state: DA, ntc: Y}
    expect: [{tiu: {emergency_brake: released}, within: 5 s}, {dmi: {hidden: brake}, within: 5 s}]
  - {step: 7, use: reports-to-functions, at: T3 + 4 s, state: DA, ntc: Y, for: 8 s}
never: [{use: order, state: FA}, {use: order, state: FA, ntc: Y}, {use: on-functions, since: step 5 + 1 s}]
always: [{use: objects-gone}, {tiu: {emergency_brake: applied}, since: step 2 + 5 s, until: step 6}]
end: [{use: handed-on}, {use: control-only}]
