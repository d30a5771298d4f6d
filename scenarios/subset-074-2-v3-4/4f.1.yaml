# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.4f.1
title: Selecting level 0 releases the brake for a failed STM
source: SUBSET-074-2-4 v3.1.0
part: 4
requirements: [SUBSET-035 10.3.3.6]
include: [stm, stm-transitions, stm-4]
combinations: {LNTC: SN}
start:
  stms: 1
  do: [{stm_order: {fail: true}}, {acknowledge: text}]
  check: [{stm_state: FA}, {tiu: {emergency_brake: applied}}]
steps:
  - {step: 1, do: {enter: {level: {level: l0}}}, expect: {tiu: {emergency_brake: released}, within: Ts10}}
end: [{stm_state: FA}, {mode: UN}, {level: L0}, {use: kept}]
