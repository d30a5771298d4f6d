# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5a.1
title: In SL, the STM of an announced level is ordered to HS
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.6]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SL}
note: STM X is in DA, as level NTC X in SL demands.
start:
  stm: DA
  speed: 36 km/h
  look_up: {Y: [Y]}
  do: [{use: close-functions, ntc: Y}, {use: silent, ntc: Y}]
  check: [{stm_state: CS, ntc: Y}, {use: control-only, ntc: Y}]
steps:
  - {step: 1, do: {use: announcement}, expect: {use: ordered, state: HS, ntc: Y, mark: T1}}
  - {step: 2, use: reports, at: T1 + 5 s, state: HS, ntc: Y}
never: [{use: order, state: FA, ntc: Y}, {use: any-order}]
end: [{use: in-state, state: HS, ntc: Y}, {use: control-only, ntc: Y}, {use: still-in-level-x}]
