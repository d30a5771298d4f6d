# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.9b.3
title: An active STM that reports PO brakes the train
source: SUBSET-074-2-9 v3.1.0
part: 9
note: >-
  The table has the bare report, and a real STM gets to PO by a restart. Both are tried.
requirements: [SUBSET-035 10.3.3.4, SUBSET-035 10.3.3.8]
include: [stm, stm-failure]
combinations: {LNTC: SN}
alternatives: {by: [report, restart]}
start: {use: sound, state: DA, do: [{stm_order: {hold_in: 1}}, {stm_order: {ignore_orders: [8]}}]}
steps:
  - step: 1
    do:
      - {use: report, state: PO, when: {by: report}}
      - {power: {device: stm, on: false}, when: {by: restart}}
      - {power: {device: stm, on: true}, when: {by: restart}}
    expect: [{use: brakes}, {use: not-available, within: Ts2}]
always: {use: as-before}
end: [{stm_state: PO}, {tiu: {emergency_brake: applied}}]
