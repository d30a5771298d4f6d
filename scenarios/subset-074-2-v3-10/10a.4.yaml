# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10a.4
title: The driver skips national data entry at start-up, and the STM goes on to CS
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.4.1.7, SUBSET-035 10.7.4.1, SUBSET-035 10.7.4.2,
  SUBSET-035 10.7.3.1, SUBSET-035 10.7.4.3]
combinations: {L1: SB}
start: {use: start-up}
steps:
  - {step: 1, use: train-data}
  - {step: 2, at: T1 + 1 s, use: asks-for-DE, mark: ordered}
  - {step: 3, at: T1 + 8 s, do: {use: message-4e}, expect: {use: offered}}
  - {step: 4, at: T1 + 8 s + Ts2, do: {press: close}, mark: T2, expect: {use: stop-flag, within: Ts10}}
  - {step: 5, at: T2 + Ts10, use: asks-for-CS, mark: T3}
  - {step: 6, at: T3 + 8 s, use: reports-CS}
never: {use: failure}
always: {mode: unchanged}
end: [{stm_state: CS}, {use: unchanged}]
