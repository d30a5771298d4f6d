# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3f.2
title: The STM of a selected level is ordered to FA if it does not report DA
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.6]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {stm: CS, do: {use: silent}}
steps:
  - {step: 1, do: {use: select-ntc, ntc: X}, expect: {use: activated}}
  - {step: 2, expect: {use: timed-out, from: DA, early: 4.5 s, limit: 10 s}}
end: [{use: order, state: FA}, {use: in-ntc}, {use: kept}]
