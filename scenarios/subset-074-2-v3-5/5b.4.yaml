# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5b.4
title: The announcement of level 1 drops the next STM and its max speed
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 8.6.1.2, SUBSET-035 10.12.1.1]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
note: The driver brakes after step 4, since the border is 200 m ahead and there is no movement authority.
start: [{use: announced, speed: 72 km/h, run: 120 m}, {do: {use: silent, ntc: Y}}]
steps:
  - {step: 1, use: shows-limit}
  - {step: 2, do: {use: max-speed, v: 24}, use: changes-nothing}
  - {step: 3, do: {use: max-speed, v: 12}, use: changes-nothing}
  - {use: withdrawn, by: {balise: {Q_LINK: 0, packets: [{packet: 41, D_LEVELTR: 200, M_LEVELTR: L1}]}}}
  - {step: 4, do: {drive: {speed: 0 km/h, acceleration: 5 m/s2}}}
  - {step: 5, use: reports, at: T3 + 5 s, state: CS, ntc: Y}
never: [{use: order, state: FA, ntc: Y}, {use: any-order}, {tiu: {emergency_brake: applied}}]
always: {use: limit-shown, since: step 2}
end: [{use: in-state, state: CS, ntc: Y}, {use: still-in-level-x}]
