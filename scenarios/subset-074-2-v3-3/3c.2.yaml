# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3c.2
title: An announcement picks the available STM of the highest priority
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.2.1.1, SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.4]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {use: four-stms}
steps:
  - {step: 1, do: {use: announcement}, expect: {use: ordered, state: HS}}
  - {step: 2, use: acknowledges, at: step 1 + 5 s}
never: [{use: order, state: FA}, {use: any-order, ntc: Y}, {use: any-order, ntc: Z}]
end:
  - {stm_state: HS}
  - {stm_state: CS, ntc: Y}
  - {stm_state: CS, ntc: Z}
  - {stm_state: NP, ntc: W}
  - {use: still-in-level-1}
