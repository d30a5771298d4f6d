# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5c.3.stm
title: An STM hands over and takes over from CS, and bears changes of level without an order
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 8.7.1.2, SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.4]
under_test: stm
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
start: {stm: DA, speed: 36 km/h}
steps:
  - {step: 1, use: old-stm}
  - {step: 2, at: step 1 + 30 s, use: told}
  - {step: 3, use: told, of: Y}
  - {step: 4, use: new-stm}
  - {step: 5, at: step 3 + 40 s, use: told, state: DA}
never: {stm_state: FA}
end: {stm_state: DA}
