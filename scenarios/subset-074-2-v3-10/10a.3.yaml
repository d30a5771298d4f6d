# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.10a.3
title: An STM that does not report DE is ordered to FA
source: SUBSET-074-2-10 v3.1.0
part: 10
include: [stm, stm-10]
note: >-
  The STM does not answer the train data either, so O16 may bring the order before C16 does.
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.4.1.7, SUBSET-035 10.7.4.1, SUBSET-035 10.7.4.2]
combinations: {L1: SB}
start: {use: start-up}
steps:
  - {step: 1, do: {enter: {train_data: {}}, by_hand: true}, mark: validated, expect: {use: message-3, mark: sent}}
  - {step: 2, at: validated + 5 s, use: asks-for-DE, mark: T1}
  - {step: 3, expect: {use: fail-X, since: sent + 9500 ms, by: T1 + 10 s + Ts16}}
  - {step: 3, do: {use: reports}}
never: {use: fail-X, until: sent + 9500 ms}
always: {mode: unchanged}
end: [{stm_state: FA}, {use: unchanged}]
