# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5d.1
title: When the driver selects another NTC, the old STM goes to CS and the new to DA
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 8.7.1.2, SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7,
  SUBSET-035 10.5.1.1, SUBSET-035 13.2.1.2]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
start: {use: standing}
steps:
  - {step: 1, use: selects}
  - {step: 2, use: old-stm-reports}
  - {step: 3, use: reports-to-functions, at: T3 + 0.5 s, state: CS}
  - {step: 4, use: closes, at: T3 + 1.5 s, for: 0.5 s}
  - {step: 5, use: reports, at: T3 + 3 s, state: DA, ntc: Y, for: 0.5 s}
  - {step: 6, use: reports-to-functions, at: T3 + 4 s, state: DA, ntc: Y, for: 8 s}
never: [{use: order, state: FA}, {use: order, state: FA, ntc: Y}, {use: on-functions, since: step 4 + 1 s}]
always: {use: objects-gone}
end: [{use: handed-on}, {use: control-only}]
