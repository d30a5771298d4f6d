# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5c.11.stm
title: In NL, an STM follows a conditional order to CS, and bears a later change of level
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 8.7.1.2, SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.4]
under_test: stm
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: NL}
start: {stm: DA, speed: 36 km/h}
steps:
  - {step: 1, use: old-stm}
  - {step: 2, at: step 1 + 30 s, use: told}
never: {stm_state: FA}
end: {stm_state: CS}
