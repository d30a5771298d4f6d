# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5a.6
title: An STM stays in HS when a new announcement names another of its levels
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 10.2.1.2]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
start: [{use: announced, next: Z, stms: 3}, {look_up: {Y: [Z]}}]
steps:
  - {step: 1, do: {use: announcement}, expect: {use: shown}, expect_no: {use: any-order, ntc: Z, for: 10 s}}
never: [{use: any-order}, {use: any-order, ntc: Y}]
end: [{use: in-state, state: HS, ntc: Z}, {use: still-in-level-x}]
