# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.9b.1.stm
title: An active STM obeys the failure order
source: SUBSET-074-2-9 v3.1.0
part: 9
under_test: stm
requirements: [SUBSET-035 9.2.1.1, SUBSET-035 9.2.1.2]
include: stm
combinations: {LNTC: SN}
start: {stm: DA}
steps:
  - {step: 1, do: {use: order, state: FA}, expect: {use: report, state: FA, within: 10 s}}
end: {stm_state: FA}
