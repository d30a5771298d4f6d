# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.4a.2
title: On entering level 1 the STM is ordered to CS and its objects go; it keeps its connections
source: SUBSET-074-2-4 v3.1.0
part: 4
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.5.1.1, SUBSET-035 13.2.1.2]
include: [stm, stm-transitions, stm-4]
combinations: {LNTC: SN}
start: {use: approaching}
steps:
  - {step: 1, use: enters-level-1, into: FS}
  - {step: 2, use: reports, at: T1 + 8 s, state: CS, for: 0.5 s}
  - {step: 3, use: reports-to-functions, at: T1 + 9 s, state: CS, for: 5 s}
never: {use: order, state: FA}
always: {use: connected}
end: [{use: in-state, state: CS}, {mode: FS}, {level: L1}, {dmi: {objects: none}}, {use: kept}]
