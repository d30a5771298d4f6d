# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3c.4
title: A level that the look-up table lacks goes to the STM with its number
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.2.1.1, SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.4]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {use: four-stms}
steps:
  - {step: 1, do: {use: announcement, levels: {use: ntc-or-0, of: Z}}, expect: {use: ordered, state: HS, ntc: Z}}
  - {step: 2, use: acknowledges, at: step 1 + 5 s, ntc: Z}
never: [{use: order, state: FA, ntc: Z}, {use: any-order}, {use: any-order, ntc: Y}]
end:
  - {stm_state: CS}
  - {stm_state: CS, ntc: Y}
  - {stm_state: HS, ntc: Z}
  - {stm_state: NP, ntc: W}
  - {use: still-in-level-1}
