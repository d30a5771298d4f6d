# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10e.4
title: One STM needs no data and never reports CS, while the other gets its national data
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
note: >-
  Where both STMs send at the same time, the first of the two steps gives both inputs. Messages 6c and 8b code CO
  as 3, which is DE.
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.4.1.7, SUBSET-035 10.7.4.1, SUBSET-035 10.7.4.2,
  SUBSET-035 10.7.4.3, SUBSET-035 10.7.2.1, SUBSET-035 10.7.3.8, SUBSET-035 10.7.4.6, SUBSET-035 10.7.4.7,
  SUBSET-035 10.7.4.9, SUBSET-035 15.2.1]
combinations: {L1: SB}
start: [{use: start-up-of-two}, {use: configuration}]
steps:
  - {step: 1, use: train-data-for-two}
  - step: 2
    at: T1 + 1 s
    do: [{use: end-of-entry, in: CO}, {use: request, ntc: Y, in: CO, state: DE}]
    expect: {use: stop-flag, within: Ts5}
  - {step: 3, expect: {use: order, ntc: Y, state: DE, within: Ts1, mark: T3}}
  - {step: 4, at: T3 + 1 s, use: first-part, ntc: Y, after: T2}
  - {step: 5, at: T2 + 8 s, do: {use: message-4b, ntc: Y}, expect: {use: offered, ntc: Y}}
  - {step: 6, at: T2 + 8 s + Ts2, use: selects, ntc: Y, of: 4a, mark: T4}
  - {step: 7, use: enters-for-Y, at: T4 + 5 s, mark: T5}
  - {step: 8, at: T5 + 7 s, use: first-part, ntc: Y, after: T5}
  - {step: 9, at: T5 + 8 s, use: asks-again, ntc: Y, message: {use: message-4b, ntc: Y}, of: 4a, mark: T6}
  - {step: 10, use: enters-for-Y, at: T6 + Ts4, city: BUDAPEST, mark: T7}
  - {step: 11, at: T7 + 8 s, use: asks-again, ntc: Y, message: {use: message-4c, ntc: Y}, of: 4c, mark: T8}
  - {step: 12, use: enters-fifteen, ntc: Y, at: T8 + Ts4, mark: T9}
  - {step: 13, at: T9 + 8 s, use: ends-entry, ntc: Y, mark: T10}
  - {step: 14, at: T10 + Ts5, use: asks-for-CS, in: CO, mark: T11}
  - {step: 15, expect: {use: time-out, check: fail-X, after: T11}}
  - {step: 15, do: {use: reports}}
  - {step: 16, use: asks-for-CS, ntc: Y, mark: T12}
  - {step: 17, at: T12 + 8 s, use: reports-CS, ntc: Y}
never: [{use: fail-X, until: T11 + 9500 ms}, {use: failure, ntc: Y}]
always: {mode: unchanged}
end: [{stm_state: FA}, {stm_state: CS, ntc: Y}, {use: unchanged}]
