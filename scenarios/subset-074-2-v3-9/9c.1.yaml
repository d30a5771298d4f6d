# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.9c.1
title: A final disconnection of an STM that is not active is shown as its failure
source: SUBSET-074-2-9 v3.1.0
part: 9
requirements: [SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4, SUBSET-035 10.14.1.1]
include: [stm, stm-failure]
combinations: {L1: FS}
alternatives: {state: [PO, CO, DE, CS, HS]}
start: {use: sound, state: $state}
steps:
  - {step: 1, use: disconnect, final: true}
  - {step: 1, expect: {use: failed, within: Ts0}, expect_no: {use: any-brake, for: 5 s}}
always: {use: as-before}
end: {use: failed}
