# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5d.3
title: After a selection, an old STM that does not report CS is failed, and the new one takes over
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.5.1.1,
  SUBSET-035 10.14.1.1, SUBSET-035 13.2.1.2]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
start: {use: standing}
steps:
  - {step: 1, use: selects}
  - {step: 2, expect: {use: old-stm-times-out}}
  - {step: 3, use: reports, at: T3 + 3 s, state: DA, ntc: Y, for: 0.5 s}
  - {step: 4, use: reports-to-functions, at: T3 + 4 s, state: DA, ntc: Y, for: 5 s}
never: {use: order, state: FA, ntc: Y}
always: {use: objects-gone}
end: {use: taken-over}
