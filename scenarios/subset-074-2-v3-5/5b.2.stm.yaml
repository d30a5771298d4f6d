# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5b.2.stm
title: An STM in HS sends its max speed and system speed, and their changes
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 8.6.1.2, SUBSET-035 8.6.1.3, SUBSET-035 9.3.1.4]
under_test: stm
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
start: {stm: HS, speed: 72 km/h}
steps:
  - {step: 1, use: national-speed, kmh: 120, v: 24}
  - {step: 2, use: national-system-speed, kmh: 140, v: 28}
  - {step: 3, at: T0 + 5 s, use: national-speed, kmh: 60, v: 12}
  - {step: 4, use: national-system-speed, kmh: 50, v: 10}
always: {stm_state: HS}
