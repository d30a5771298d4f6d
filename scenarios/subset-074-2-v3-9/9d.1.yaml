# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.9d.1
title: An STM that is not active fails when a change of adhesion cannot reach it
source: SUBSET-074-2-9 v3.1.0
part: 9
requirements: [SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4, SUBSET-035 10.14.1.1]
include: [stm, stm-failure]
combinations: {L1: FS}
alternatives: {state: [PO, CO, DE, CS, HS]}
start: {use: sound, state: $state}
steps:
  - {step: 1, use: disconnect, final: false}
  - {step: 1, wait: 5 s, expect_no: [{use: failed}, {use: any-brake}]}
  - step: 2
    do: {enter: {slippery: true}}
    expect: {use: failed, within: Ts3}
    expect_no: {use: any-brake, for: 5 s}
always: {use: as-before}
end: {use: failed}
