# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5b.2
title: The next STM's last max speed is the ceiling from the border on
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 8.6.1.2, SUBSET-035 8.6.1.3, SUBSET-035 10.12.1.1]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
start: [{use: announced, speed: 72 km/h, run: 120 m}, {do: {use: silent, ntc: Y}}]
steps:
  - {step: 1, use: shows-limit}
  - {step: 2, do: {use: max-speed, v: 24}, use: changes-nothing, for: 0.5 s}
  - {step: 3, do: {use: system-speed, v: 28}, use: changes-nothing}
  - {step: 4, do: {use: max-speed, v: 12}, use: changes-nothing, for: 0.5 s}
  - {step: 5, do: {use: system-speed, v: 10}, use: changes-nothing}
  - {step: 6, use: crosses, expect: {tiu: {emergency_brake: applied}, within: 5 s}}
always: {use: limit-shown, since: step 2, until: step 6}
end: [{use: old-in-cs}, {stm_state: HS, ntc: Y}, {use: in-level-y}]
