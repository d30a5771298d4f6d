# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5b.3
title: The announcement of a third level drops the next STM and its max speed
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 8.6.1.2, SUBSET-035 10.12.1.1]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
start: [{use: announced, speed: 72 km/h, run: 120 m}, {do: {use: silent, ntc: Y}}]
steps:
  - {step: 1, use: shows-limit}
  - {step: 2, do: {use: max-speed, v: 24}, use: changes-nothing, for: 0.5 s}
  - {step: 3, do: {use: max-speed, v: 12}, use: changes-nothing}
  - {use: withdrawn, by: {use: announcement, of: Z}}
  - {step: 5, use: reports, at: T3 + 5 s, state: CS, ntc: Y}
never: [{use: order, state: FA, ntc: Y}, {use: any-order}, {tiu: {emergency_brake: applied}}]
always: {use: limit-shown, since: step 2}
end: [{use: in-state, state: CS, ntc: Y}, {use: still-in-level-x}]
