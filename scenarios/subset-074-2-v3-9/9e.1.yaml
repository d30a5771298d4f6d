# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.9e.1
title: The active STM is missed when it disconnects, and fails when a change cannot reach it
source: SUBSET-074-2-9 v3.1.0
part: 9
requirements: [SUBSET-035 4.1.1.4, SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.3.4,
  SUBSET-035 10.3.3.8, SUBSET-035 10.14.1.1]
include: [stm, stm-failure]
combinations: {LNTC: SN}
start: {use: sound, state: DA}
steps:
  - {step: 1, use: disconnect, final: false}
  - {step: 1, expect: [{use: brakes}, {use: not-available, within: Ts2}]}
  - {step: 2, at: T0 + 6 s, do: {enter: {slippery: true}}, expect: {use: failed, within: Ts3}}
never: {use: failed, until: step 2}
always: {use: as-before}
end: [{use: failed}, {tiu: {emergency_brake: applied}}]
