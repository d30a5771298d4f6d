# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3c.3
title: The target speed is 0 where the look-up table has only an unpowered STM
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.2.1.1, SUBSET-035 10.2.1.2, SUBSET-035 10.12.1.3]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {use: four-stms}
steps:
  - {step: 1, do: {use: announcement, levels: {use: ntc, of: W}}, expect: {use: stop-at-border, within: Ts3}}
never: [{use: any-order}, {use: any-order, ntc: Y}, {use: any-order, ntc: Z}]
end:
  - {stm_state: CS}
  - {stm_state: CS, ntc: Y}
  - {stm_state: CS, ntc: Z}
  - {stm_state: NP, ntc: W}
  - {use: still-in-level-1}
