# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5c.7
title: An old STM that trips after its conditional order keeps brakes and DMI until it reports CS
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.3.3.3, SUBSET-035 10.5.1.1,
  SUBSET-035 10.13.1.1, SUBSET-035 13.2.1.2]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
note: Message 7 repeats the STM-5 of step 1, which need not be sent again.
start: [{use: announced}, {use: both-silent, do: {use: no-braking}}]
steps:
  - {step: 1, use: crosses}
  - {step: 2, at: T1 + 9 s, do: {use: national-trip}, expect: {tiu: {emergency_brake: applied}, within: 5 s}}
  - {step: 3, do: {use: brake-command}, expect: {tiu: {service_brake: applied}, within: 5 s}}
  - {step: 4, do: {use: trip-objects}, expect: {use: trip-shown, within: 5 s}}
  - {step: 5, at: step 2 + 9 s, do: {use: report, state: CS}, expect: {use: trip-over}}
  - {step: 6, do: {use: report-to-functions, state: CS}, expect_no: {use: order, state: FA, for: 0.3 s}}
  - {step: 7, expect: {use: ordered, state: DA, ntc: Y, since: step 5, mark: T3}}
  - {step: 8, use: reports, at: T3 + 3 s, state: DA, ntc: Y, for: 0.5 s}
  - {step: 9, use: reports-to-functions, at: T3 + 4 s, state: DA, ntc: Y, for: 5 s}
never: [{use: order, state: FA}, {use: order, state: FA, ntc: Y}, {use: any-order, ntc: Y, until: step 5}]
always: {tiu: {emergency_brake: applied}, since: step 3, until: step 5}
end: [{use: handed-on}, {use: connected}]
