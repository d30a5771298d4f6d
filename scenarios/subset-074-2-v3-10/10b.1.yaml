# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10b.1
title: Three rounds of national data during a mission, with a movement that brings the brake
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
requirements: [SUBSET-035 10.4.1.7, SUBSET-035 10.7.4.1, SUBSET-035 10.7.4.2, SUBSET-035 10.7.3.9,
  SUBSET-035 10.7.4.3, SUBSET-035 10.7.2.1, SUBSET-035 10.7.3.8, SUBSET-035 10.7.4.6, SUBSET-035 10.7.4.7,
  SUBSET-035 10.7.4.9, SUBSET-035 15.2.1]
combinations: {L1: FS, LNTC: SN}
alternatives: {state: [CS, HS, DA]}
exclude: [{level: L1, state: DA}, {level: LNTC, state: [CS, HS]}]
start: [{use: mission}, {use: configuration}]
steps:
  - {step: 1, use: train-data}
  - {step: 2, at: T1 + 8 s, do: {use: message-4e, in: $state}, expect: {use: offered}}
  - {step: 3, at: T1 + 8 s + Ts2, use: moves}
  - {step: 4, use: stops}
  - {step: 5, expect: {dmi: {to_acknowledge: brake}, within: Ts3}}
  - {step: 6, use: releases-brake, mark: T4}
  - {step: 7, use: selects, of: 4e, mark: T5}
  - {step: 8, use: enters-letters, at: T5 + 5 s, mark: T6}
  - {step: 9, at: T6 + 8 s, use: asks-again, message: {use: message-4e, in: $state}, of: 4e}
  - {step: 10, use: enters-letters, at: T6 + 8 s + Ts4, mark: T7}
  - {step: 11, at: T7 + 8 s, use: asks-again, message: {use: message-4c, in: $state}, of: 4c}
  - {step: 12, use: enters-fifteen, at: T7 + 8 s + Ts4, mark: T8}
  - {step: 13, at: T8 + 8 s, use: ends-entry, in: $state}
never: {use: failure}
always: {mode: unchanged}
end: [{stm_state: unchanged}, {use: unchanged}]
