# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10a.1.stm
title: An STM asks for its national data in DE, takes it, and goes on to CS
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
note: >-
  Steps 4 and 5 come as often as the STM asks, which may be never.
under_test: stm
requirements: [SUBSET-035 8.4.1.3, SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.4, SUBSET-035 10.7.3.6,
  SUBSET-035 10.7.4.5, SUBSET-035 10.7.4.8, SUBSET-035 15.2.1]
combinations: {L1: SB}
start: {stm: CO, train_data: awaited, needs_data: true}
steps:
  - {step: 1, use: stm-asks-for-DE}
  - {step: 2, use: stm-enters-DE}
  - {step: 3, at: T0 + 10 s, do: {answer: request}, expect_still: {stm_state: DE, for: 100 ms}}
  - {step: 4, expect: {use: whole-answer, in: DE, within: 10 s}}
  - {step: 5, do: {answer: to_end}, expect_still: {stm_state: DE, for: 100 ms}}
  - {step: 6, expect: {use: end-of-entry, within: 10 s, mark: T3}}
  - {step: 7, at: T3 + 1 s, use: stm-asks-for-CS}
  - {step: 8, at: T3 + 1 s + Ts8, use: stm-enters-CS}
never: {use: stm-failure}
end: {stm_state: CS}
