# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10b.3
title: The driver skips national data entry during a mission
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
requirements: [SUBSET-035 10.4.1.7, SUBSET-035 10.7.4.1, SUBSET-035 10.7.4.2, SUBSET-035 10.7.3.1,
  SUBSET-035 10.7.4.3]
combinations: {L0: UN, LNTC: SN}
alternatives: {state: [CS, HS, DA]}
exclude: [{level: L0, state: DA}, {level: LNTC, state: [CS, HS]}]
start: {use: mission}
steps:
  - {step: 1, use: train-data}
  - {step: 2, at: T1 + 8 s, do: {use: message-4e, in: $state}, expect: {use: offered}}
  - {step: 3, at: T1 + 8 s + Ts2, do: {press: close}, expect: {use: stop-flag, within: Ts10}}
never: {use: failure}
always: {mode: unchanged}
end: [{stm_state: unchanged}, {use: unchanged}]
