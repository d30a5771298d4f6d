# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10a.6.stm
title: An STM whose data entry is cancelled in DE goes on to CS
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
under_test: stm
requirements: [SUBSET-035 8.4.1.3, SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.4, SUBSET-035 10.7.3.6,
  SUBSET-035 10.7.4.5]
combinations: {L1: SB}
start: {stm: CO, train_data: awaited, needs_data: true}
steps:
  - {step: 1, use: stm-asks-for-DE}
  - {step: 2, use: stm-enters-DE}
  - {step: 3, at: T0 + 10 s, use: stm-asks-for-CS, mark: T1}
  - {step: 4, at: T1 + Ts8, use: stm-enters-CS}
never: {use: stm-failure}
end: {stm_state: CS}
