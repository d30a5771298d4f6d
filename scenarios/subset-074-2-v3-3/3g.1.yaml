# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3g.1
title: An STM connects and sends preliminary requests in HS, and closes its connections for CS
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 8.6.1.4, SUBSET-035 11.1.1.1, SUBSET-035 11.1.1.2, SUBSET-035 11.1.1.3,
  SUBSET-035 13.2.1.5]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
note: The end conditions call the connections open, though step 15 closes them.
start: {use: unconnected}
steps:
  - use: connections-in-hot-standby
  - {step: 15, at: T2 + 5 s, do: {use: close-functions}, expect_no: {use: order, state: FA, for: 1 s}}
  - {step: 16, use: reports, at: T2 + 7 s, state: CS}
never: {use: order, state: FA}
always: {dmi: {objects: none}}
end: [{use: in-state, state: CS}, {use: control-only}, {mode: UN}, {level: L0}, {use: kept}]
