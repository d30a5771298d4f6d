# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10e.1
title: Two STMs get three rounds of national data each, and go through DE to CS
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
note: >-
  Where both STMs send at the same time, the first of the two steps gives both inputs.
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.4.1.7, SUBSET-035 10.7.4.1, SUBSET-035 10.7.4.2,
  SUBSET-035 10.7.4.3, SUBSET-035 10.7.2.1, SUBSET-035 10.7.3.8, SUBSET-035 10.7.4.6, SUBSET-035 10.7.4.7,
  SUBSET-035 10.7.4.9, SUBSET-035 15.2.1]
combinations: {L1: SB}
start: [{use: start-up-of-two}, {use: configuration}]
steps:
  - {step: 1, use: train-data-for-two}
  - step: 2
    at: T1 + 1 s
    do: [{use: request, in: CO, state: DE}, {use: request, ntc: Y, in: CO, state: DE}]
    expect: {use: order, state: DE, within: Ts1, mark: T3}
  - {step: 3, expect: {use: order, ntc: Y, state: DE, within: Ts1, mark: T4}}
  - step: 4
    at: T4 + 1 s
    do: [{use: message-4a}, {use: message-4a, ntc: Y}]
    expect_no: {use: nothing-happens, after: T1}
  - {step: 5, expect_no: {use: nothing-happens, ntc: Y, after: T1}}
  - {step: 6, at: T1 + 8 s, do: [{use: message-4b}, {use: message-4b, ntc: Y}], expect: {use: offered}}
  - {step: 7, expect: {use: offered, ntc: Y}}
  - {step: 8, at: T1 + 8 s + Ts2 + 200 ms, use: selects, of: 4a, mark: T5}
  - {step: 9, use: enters-configured, at: T5 + 5 s, mark: T6}
  - {step: 10, at: T6 + 1 s, use: first-part, after: T6}
  - {step: 11, at: T6 + 8 s, use: asks-again, message: {use: message-4b}, of: 4a, mark: T7}
  - {step: 12, use: enters-configured, at: T7 + Ts4, city: LUXEMBOURG, mark: T8}
  - {step: 13, at: T8 + 8 s, use: asks-again, message: {use: message-4c}, of: 4c, mark: T9}
  - {step: 14, use: enters-fifteen, at: T9 + Ts4, mark: T10}
  - {step: 15, at: T10 + 8 s, use: ends-entry, mark: T11}
  - {step: 16, at: T11 + Ts5, use: selects, ntc: Y, of: 4a, mark: T12}
  - {step: 17, use: enters-for-Y, at: T12 + 5 s, mark: T13}
  - {step: 18, at: T13 + 1 s, use: first-part, ntc: Y, after: T13}
  - {step: 19, at: T13 + 8 s, use: asks-again, ntc: Y, message: {use: message-4b, ntc: Y}, of: 4a, mark: T14}
  - {step: 20, use: enters-for-Y, at: T14 + Ts4, city: BUDAPEST, mark: T15}
  - {step: 21, at: T15 + 8 s, use: asks-again, ntc: Y, message: {use: message-4c, ntc: Y}, of: 4c, mark: T16}
  - {step: 22, use: enters-fifteen, ntc: Y, at: T16 + Ts4, mark: T17}
  - {step: 23, at: T17 + 8 s, use: ends-entry, ntc: Y, mark: T18}
  - {step: 24, at: T18 + Ts5, use: asks-for-CS, mark: T19}
  - {step: 25, at: T19 + 8 s, use: reports-CS}
  - {step: 26, use: asks-for-CS, ntc: Y, mark: T20}
  - {step: 27, at: T20 + 8 s, use: reports-CS, ntc: Y}
never: [{use: failure}, {use: failure, ntc: Y}]
always: {mode: unchanged}
end: [{stm_state: CS}, {stm_state: CS, ntc: Y}, {use: unchanged}]
