# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5a.3.stm
title: An STM goes from HS back to CS, and to HS for a later announcement
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 8.7.1.2, SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.4]
under_test: stm
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
start: {stm: HS, speed: 36 km/h}
steps:
  - {step: 1, use: obeys, order: CS, state: CS}
  - {step: 1, use: tells-or-closes, by: 'ordered + max(Ts19, Ts20)'}
  - {step: 2, use: obeys, order: HS, state: HS}
never: {stm_state: FA}
end: {stm_state: HS}
