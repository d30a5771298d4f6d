# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.1a.7.stm
title: An STM in CO asks for CS when the engine becomes non-leading, and goes on to DA
source: SUBSET-074-2-1 v3.1.0
part: 1
note: >-
  Ts20 is the delay that the table calls Ts7.
under_test: stm
requirements: [SUBSET-035 8.3.1.4, SUBSET-035 9.2.1.1, SUBSET-035 9.2.1.2, SUBSET-035 9.3.1.4]
include: stm
combinations: {L1: SB}
start: {stm: CO, train_data: awaited}
steps:
  - step: 1
    do: {use: status-ntc, mode: NL}
    expect: {use: request, in: CO, state: CS, within: Ts20, mark: Asked}
  - step: 2
    at: Asked + 1 s
    do: {use: order, state: CS}
    expect: {use: report, state: CS, within: 10 s, mark: T1}
  - step: 3
    at: T1 + 0.5 s
    do: {use: order, state: DA}
    expect: {use: report, state: DA, within: 5 s}
end: {stm_state: DA}
