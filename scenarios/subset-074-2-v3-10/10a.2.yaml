# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10a.2
title: The train moves during national data entry, and the STM never reports CS
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.4.1.7, SUBSET-035 10.7.4.1, SUBSET-035 10.7.4.2,
  SUBSET-035 10.7.3.9, SUBSET-035 10.7.4.3, SUBSET-035 10.7.2.1, SUBSET-035 10.7.3.8, SUBSET-035 10.7.4.6,
  SUBSET-035 10.7.4.7, SUBSET-035 10.7.4.9, SUBSET-035 15.2.1]
combinations: {L1: SB}
start: [{use: start-up}, {use: configuration}]
steps:
  - {step: 1, use: train-data}
  - {step: 2, at: T1 + 1 s, use: asks-for-DE, mark: ordered}
  - {step: 3, at: T1 + 8 s, do: {use: message-4e}, expect: {use: offered}}
  - {step: 4, at: T1 + 8 s + Ts2, use: selects, of: 4e, mark: T2}
  - {step: 5, use: enters-letters, at: T2 + 5 s, mark: T3}
  - {step: 6, at: T3 + 1 s, use: asks-again, message: {use: message-4e}, of: 4e}
  - {step: 7, at: T3 + 1 s + Ts4, use: moves}
  - {step: 8, use: stops}
  - {step: 9, expect: {dmi: {to_acknowledge: brake}, within: Ts3}}
  - {step: 10, use: releases-brake, mark: T6}
  - {step: 11, use: selects, of: 4e, mark: T7}
  - {step: 12, use: enters-letters, at: T7 + 5 s, mark: T8}
  - {step: 13, at: T8 + 8 s, use: asks-again, message: {use: message-4c}, of: 4c, mark: T9}
  - {step: 14, use: enters-fifteen, at: T9 + Ts4, mark: T10}
  - {step: 15, at: T10 + 8 s, use: ends-entry, mark: T11}
  - {step: 16, at: T11 + Ts5, use: asks-for-CS, mark: T12}
  - {step: 17, expect: {use: time-out, check: fail-X, after: T12}}
  - {step: 17, do: {use: reports}}
never: {use: fail-X, until: T12 + 9500 ms}
always: {mode: unchanged}
end: [{stm_state: FA}, {use: unchanged}]
