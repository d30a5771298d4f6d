# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.4c.2
title: In SL, an STM that does not report CS in level 1 is ordered to FA
source: SUBSET-074-2-4 v3.1.0
part: 4
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.3.3.1, SUBSET-035 10.5.1.1]
include: [stm, stm-transitions, stm-4]
combinations: {LNTC: SL}
start: {use: sleeping}
steps:
  - {step: 1, do: {use: border}, expect: [{use: stood-down, into: SL}, {use: failure}]}
  - {step: 1, use: left-alone}
always: {mode: SL}
end: [{use: order, state: FA}, {level: L1}, {use: kept}]
