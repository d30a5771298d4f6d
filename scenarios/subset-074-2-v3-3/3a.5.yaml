# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3a.5
title: Without an announcement, the STM is ordered from CS to DA at the border
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.6]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {use: running}
steps:
  - {step: 1, do: {use: immediate-order}, expect: {use: activated}}
  - {step: 1, do: {acknowledge: ack LNTC}}
  - {step: 2, use: reports, at: DA + 3 s, state: DA}
never: {use: order, state: FA}
end: [{use: in-state, state: DA}, {use: in-ntc}, {use: kept}]
