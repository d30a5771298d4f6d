# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3f.1
title: The STM of a level that the driver selects is ordered to DA
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.6]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {stm: CS, do: {use: silent}}
steps:
  - {step: 1, do: {use: select-ntc, ntc: X}, expect: {use: activated}}
  - {step: 2, use: reports, at: DA + 3 s, state: DA}
never: {use: order, state: FA}
end: [{use: in-state, state: DA}, {use: in-ntc}, {use: kept}]
