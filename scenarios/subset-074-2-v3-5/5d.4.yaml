# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5d.4
title: After a selection, two silent STMs are failed in turn, and the brake is applied
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.3.3.4,
  SUBSET-035 10.3.3.8, SUBSET-035 10.5.1.1, SUBSET-035 10.14.1.1, SUBSET-035 13.2.1.2]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
start: {use: standing}
steps:
  - {step: 1, use: selects}
  - {step: 2, expect: {use: old-stm-times-out}}
  - {step: 2, do: {acknowledge: text}, note: It would hold back the next message.}
  - {step: 3, expect: {use: new-stm-times-out}}
  - {step: 4, use: failure-acknowledged, at: T3 + 10 s, ntc: Y}
always: {use: objects-gone}
end:
  - {use: order, state: FA}
  - {use: order, state: FA, ntc: Y}
  - {tiu: {emergency_brake: applied}}
  - {use: in-level-y}
