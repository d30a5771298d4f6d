# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.1b.2
title: An STM that does not confirm DA in a sleeping engine is ordered to FA
source: SUBSET-074-2-1 v3.1.0
part: 1
requirements: [SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.6, SUBSET-035 10.5.1.1]
include: [stm, stm-start-up]
combinations: {LNTC: SB}
start:
  do: [{train: {cab: none}}, {stm_order: {ignore_orders: [7]}}]
  check: [{stm_state: CS}, {connection: {tiu: established, biu: established, jd: established}}]
steps:
  - {step: 1, do: {train: {sleeping: true}}, expect: {use: status-ntc, mode: SL, within: Ts21, mark: Told}}
  - {step: 2, expect: {use: order, state: DA, by: Told + Ts22, mark: Activate}}
  - step: 3
    instead:
      waive_part: SUBSET-026 4.7.2
      reason: The desk of a sleeping engine is closed, so its display shows nothing.
      expect: {use: order, state: FA, since: Activate + 4.5 s, by: Activate + Ts10}
never: {use: order, state: FA, until: Activate + 4.5 s}
end: [{stm_state: FA}, {mode: SL}, {level: LNTC}, {train: {cab: none, isolated_ntc: []}}]
