# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10b.2
title: An STM that does not answer new train data gets the STOP flag and FA
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.4.1.7, SUBSET-035 10.7.4.1, SUBSET-035 10.7.4.2,
  SUBSET-035 10.7.4.3, SUBSET-035 10.7.4.9]
combinations: {L1: SR, LNTC: SN}
alternatives: {state: [CS, HS, DA]}
exclude: [{level: L1, state: DA}, {level: LNTC, state: [CS, HS]}]
start: {use: mission}
steps:
  - {step: 1, use: train-data}
  - {step: 2, expect: {use: time-out, check: stop-flag, after: T1}}
  - {step: 2, expect: {use: time-out, check: fail-X, after: T1}}
never: {use: fail-X, until: T1 + 9500 ms}
always: {mode: unchanged}
end: [{stm_state: FA}, {use: unchanged}]
