# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.4a.3
title: An STM that does not report CS in level 1 is ordered to FA, and the driver is told
source: SUBSET-074-2-4 v3.1.0
part: 4
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.3.3.1, SUBSET-035 10.5.1.1,
  SUBSET-035 10.14.1.1, SUBSET-035 13.2.1.2]
include: [stm, stm-transitions, stm-4]
combinations: {LNTC: SN}
start: {use: approaching}
steps:
  - {step: 1, use: enters-level-1, into: FS}
  - {step: 2, expect: {use: failure}}
  - {step: 2, use: left-alone}
end: [{use: order, state: FA}, {mode: FS}, {level: L1}, {dmi: {message: ntc_failed, objects: none}}, {use: kept}]
