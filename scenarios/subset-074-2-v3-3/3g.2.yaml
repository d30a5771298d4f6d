# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3g.2
title: An STM connects and sends preliminary requests in HS, and keeps its connections in CS
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 8.6.1.4, SUBSET-035 11.1.1.1, SUBSET-035 11.1.1.2, SUBSET-035 11.1.1.3,
  SUBSET-035 13.2.1.5]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {use: unconnected}
steps:
  - use: connections-in-hot-standby
  - {step: 15, use: reports, at: T2 + 5 s, state: CS}
  - {step: 16, do: {train: {direction: forward}}, expect: {use: direction, code: 1, within: 5 s}}
never: {use: order, state: FA}
always: {dmi: {objects: none}}
end: [{use: in-state, state: CS}, {use: connected}, {mode: UN}, {level: L0}, {use: kept}]
