# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3i.1.stm
title: An STM in CO follows the order to FA at a border
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 9.2.1.1]
under_test: stm
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
note: The report of FA is optional, so an order that would take a working STM on must have no effect.
start: {stm: CO, train_data: awaited, speed: 36 km/h}
steps:
  - {step: 1, wait: 20 s, expect_still: {stm_state: CO}}
  - step: 2
    do: {use: ntc-and-order, of: X, mode: SN, order: FA}
    wait: 5 s
    expect_no: {stm_state: [PO, DE, CS, HS, DA]}
control:
  - {do: {use: order, state: CS}, expect_no: {stm_state: CS, for: 10 s}}
