# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.4b.1
title: In NL, entering level 1 orders the STM to CS and removes its objects
source: SUBSET-074-2-4 v3.1.0
part: 4
requirements: [SUBSET-035 8.7.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.5.1.1,
  SUBSET-035 13.2.1.2]
include: [stm, stm-transitions, stm-4]
combinations: {LNTC: NL}
start: {use: approaching}
steps:
  - {step: 1, use: enters-level-1, into: NL}
  - {step: 2, use: reports, at: T1 + 8 s, state: CS, for: 0.5 s}
  - {step: 3, use: reports-to-functions, at: T1 + 9 s, state: CS, for: 4 s}
  - {step: 4, use: closes, at: T1 + 14 s}
never: {use: order, state: FA}
always: {mode: NL}
end: [{use: in-state, state: CS}, {use: control-only}, {level: L1}, {dmi: {objects: none}}, {use: kept}]
