# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.4d.2.stm
title: An STM reports its national trip, and gives it up for an unconditional order to CS
source: SUBSET-074-2-4 v3.1.0
part: 4
requirements: [SUBSET-035 8.7.1.2, SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.4]
under_test: stm
include: [stm, stm-transitions, stm-4]
combinations: {LNTC: SN}
use: stays-in-cs
start: {stm: DA, speed: 60 km/h}
steps:
  - {step: 1, do: {national: trip}, expect: {use: national-trip, within: Ts6, mark: T1}}
  - {step: 2, at: T1 + 8 s, expect_still: {stm_state: DA, for: 0.1 s}}
  - {step: 2, use: leaves, into: TR}
