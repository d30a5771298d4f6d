# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5a.2
title: An announced level NTC is shown, and its STM is ordered to HS
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.6]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
note: STM X is in DA, as level NTC X in SN demands. The document has no step 2.
start:
  stm: DA
  speed: 36 km/h
  look_up: {Y: [Y]}
  do: [{use: close-functions, ntc: Y}, {use: silent, ntc: Y}]
  check: [{stm_state: CS, ntc: Y}, {use: control-only, ntc: Y}]
steps:
  - {step: 1, do: {use: announcement}, expect: [{use: shown}, {use: ordered, state: HS, ntc: Y, mark: T1}]}
  - {step: 3, use: reports, at: T1 + 5 s, state: HS, ntc: Y}
never: [{use: order, state: FA, ntc: Y}, {use: any-order}]
end: [{use: in-state, state: HS, ntc: Y}, {use: control-only, ntc: Y}, {use: still-in-level-x}]
