# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.11a.1
title: An STM is permitted two tests in turn, and each result is shown
source: SUBSET-074-2-11 v3.1.0
part: 11
include: [stm]
note: >-
  The train stands with its desk open. If a device needs more before it permits a test, its adapter brings that
  about within Ts1.
requirements: [SUBSET-035 10.9.1.1, SUBSET-035 10.9.1.2]
combinations: {L1: FS, LNTC: SN}
alternatives: {state: [PO, CO, DE, CS, HS, DA]}
exclude:
  - {mode: FS, state: DA}
  - {mode: SN, state: [PO, CO, DE, CS, HS]}
define:
  asks:
    takes: {test: null}
    is:
      do: {stm: {packets: [{packet: 15, NID_STMSTATE: $state}, {packet: 21, NID_TEST: $test}]}}
      expect_no: {use: order, state: FA, for: Ts1}
  permitted:
    is: {expect: {stm: {function: control, packets: [22]}, within: Ts1 + Ts2}}
  ends:
    is:
      instead:
        waive_part: SUBSET-035 10.9.1.3.1
        reason: The layout of the result is the supplier's, and needs a picture.
        do: {stm: {packets: [{packet: 15, NID_STMSTATE: $state}, {packet: 23, M_TESTOK: 1, X_TEXT: Test OK}]}}
        expect: {dmi: {message: ntc_test_passed}, within: Ts3}
start: {stm: $state, check: {train: {cab: a}}}
steps:
  - {step: 1, use: asks, test: 1}
  - {step: 2, use: permitted}
  - {step: 3, at: T0 + Ts1 + Ts2 + 5 s, use: ends, mark: T2}
  - {step: 4, at: T2 + Ts3, use: asks, test: 2, mark: T3}
  - {step: 5, use: permitted}
  - {step: 6, at: T3 + Ts1 + Ts2 + 5 s, use: ends}
never: {use: order, state: FA}
always: {mode: unchanged}
end: [{stm_state: unchanged}, {mode: unchanged}]
