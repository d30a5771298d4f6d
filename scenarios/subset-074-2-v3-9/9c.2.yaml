# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.9c.2
title: A final disconnection of the active STM brakes the train
source: SUBSET-074-2-9 v3.1.0
part: 9
requirements: [SUBSET-035 4.1.1.4, SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.3.4,
  SUBSET-035 10.3.3.8, SUBSET-035 10.14.1.1]
include: [stm, stm-failure]
combinations: {LNTC: SN}
start: {use: sound, state: DA}
steps:
  - {step: 1, use: disconnect, final: true}
  - {step: 1, expect: [{use: failed, within: Ts0}, {use: brakes}]}
  - {use: acknowledge-failure, step: 2}
always: {use: as-before}
end: [{use: not-available}, {tiu: {emergency_brake: applied}}]
