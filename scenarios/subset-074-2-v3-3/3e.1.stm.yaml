# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3e.1.stm
title: An STM goes to HS, and back to CS when the transition is called off
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 9.2.1.1]
under_test: stm
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {stm: CS, speed: 36 km/h}
steps:
  - {step: 1, use: obeys, order: HS, state: HS}
  - {step: 2, at: T0 + 10 s, use: obeys, order: CS, state: CS}
never: {stm_state: FA}
end: {stm_state: CS}
