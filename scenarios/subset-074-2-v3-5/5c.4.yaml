# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5c.4
title: In SL, a new STM that does not report DA is ordered to FA
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 8.7.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.5.1.1]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SL}
note: The document has no step 4.
start: [{use: announced}, {use: both-silent}]
steps:
  - {step: 1, use: crosses}
  - {step: 2, use: old-stm-reports}
  - {step: 3, use: reports-to-functions, at: T3 + 1 s, state: CS}
  - step: 5
    instead: {use: idle-telegrams, expect_still: {use: connected, since: T2 + 5 s, for: 10 s}}
  - {step: 6, expect: {use: new-stm-times-out}}
never: {use: order, state: FA}
end: [{use: old-in-cs}, {use: connected}, {use: order, state: FA, ntc: Y}, {use: in-level-y}]
