# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10a.1
title: Three rounds of national data at start-up take the STM from CO through DE to CS
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.4.1.7, SUBSET-035 10.7.4.1, SUBSET-035 10.7.4.2,
  SUBSET-035 10.7.4.3, SUBSET-035 10.7.2.1, SUBSET-035 10.7.3.8, SUBSET-035 10.7.4.6, SUBSET-035 10.7.4.7,
  SUBSET-035 10.7.4.9, SUBSET-035 15.2.1]
combinations: {L1: SB}
start: [{use: start-up}, {use: configuration}]
steps:
  - {step: 1, use: train-data}
  - {step: 2, at: T1 + 1 s, use: asks-for-DE, mark: T2}
  - {step: 3, at: T2 + 1 s, use: first-part, after: T1}
  - {step: 4, at: T1 + 8 s, do: {use: message-4b}, expect: {use: offered}}
  - {step: 5, at: T1 + 8 s + Ts2, use: selects, of: 4a, mark: T3}
  - {step: 6, use: enters-configured, at: T3 + 5 s, mark: T4}
  - {step: 7, at: T4 + 1 s, use: first-part, after: T4}
  - {step: 8, at: T4 + 8 s, use: asks-again, message: {use: message-4b}, of: 4a, mark: T5}
  - {step: 9, use: enters-configured, at: T5 + Ts4, city: LUXEMBOURG, mark: T6}
  - {step: 10, at: T6 + 8 s, use: asks-again, message: {use: message-4c}, of: 4c, mark: T7}
  - {step: 11, use: enters-fifteen, at: T7 + Ts4, mark: T8}
  - {step: 12, at: T8 + 8 s, use: ends-entry, mark: T9}
  - {step: 13, at: T9 + Ts5, use: asks-for-CS, mark: T10}
  - {step: 14, at: T10 + 8 s, use: reports-CS}
never: {use: failure}
always: {mode: unchanged}
end: [{stm_state: CS}, {use: unchanged}]
