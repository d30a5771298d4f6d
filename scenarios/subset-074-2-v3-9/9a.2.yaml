# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.9a.2
title: An STM that fails while not active is shown as failed, with no brake
source: SUBSET-074-2-9 v3.1.0
part: 9
requirements: [SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4, SUBSET-035 10.14.1.1]
include: [stm, stm-failure]
combinations: {L1: FS}
alternatives: {state: [PO, CO, DE, CS, HS]}
start: {use: sound, state: $state}
steps:
  - step: 1
    do: {stm_order: {fail: true}}
    expect: {use: failed, within: Ts0}
    expect_no: {use: any-brake, for: 5 s}
never: {use: order, state: FA, note: SUBSET-035 10.3.2.6.2}
always: {use: as-before}
end: {stm_state: FA}
