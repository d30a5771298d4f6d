# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.4d.1
title: A national trip that was reported over 10 s before the border does not trip the train
source: SUBSET-074-2-4 v3.1.0
part: 4
requirements: [SUBSET-035 8.7.1.2, SUBSET-035 10.13.1.1]
include: [stm, stm-transitions, stm-4]
combinations: {LNTC: SN}
start: {use: approaching}
steps:
  - {step: 1, do: {use: national-trip}, wait: 10.5 s, expect_no: [{use: any-order}, {mode: TR}]}
  - {step: 2, use: enters-level-1, into: FS}
  - {step: 3, use: reports, at: T1 + 8 s, state: CS, for: 0.5 s}
  - {step: 4, use: reports-to-functions, at: T1 + 9 s, state: CS, for: 4 s}
  - {step: 5, use: closes, at: T1 + 14 s}
never: [{use: order, state: FA}, {mode: TR}]
end: [{use: in-state, state: CS}, {use: control-only}, {mode: FS}, {level: L1}, {dmi: {objects: none}}, {use: kept}]
