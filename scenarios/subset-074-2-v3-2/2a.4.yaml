# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.2a.4
title: An opening with a spare state gets no answer, and a sound one does
source: SUBSET-074-2-2 v3.1.0
part: 2
note: >-
  Steps 3 to 5 count from the data need of step 2, which they would otherwise overtake.
requirements: [SUBSET-035 5.3.1.1, SUBSET-035 6.2.1.1, SUBSET-035 6.4.1.1, SUBSET-035 7.1.2.2,
  SUBSET-035 7.1.1.3, SUBSET-035 8.2.1.5, SUBSET-035 10.1.1.4, SUBSET-035 10.1.1.5, SUBSET-035 10.5.1.1,
  SUBSET-035 10.6.1.1]
include: [stm, stm-start-up]
combinations: {L1: FS}
start: {use: unpowered}
steps:
  - {step: 1, do: {use: connect}, expect: {use: version, within: Ts9, mark: Answered}}
  - {step: 2, expect: {use: greeting}}
  - {step: 2, at: Answered + 4 s, do: {use: data-need, need: 0}, mark: T2}
  - step: 3
    at: T2 + 0.5 s
    do: {use: connect, function: tiu, state: 11}
    expect_no: {stm: {function: tiu, packets: [{packet: 1, N_VERMAJOR: 4}]}, for: 1.4 s}
  - step: 4
    at: T2 + 2 s
    do: {use: connect, function: tiu, state: 11}
    expect_no: {stm: {function: tiu, packets: [1]}, for: 11.8 s}
  - step: 5
    at: T2 + 14 s
    do: {use: connect, function: tiu}
    expect: {use: version, function: tiu, within: Ts9}
never: {use: order, state: FA}
always: [{mode: unchanged}, {level: unchanged}]
end: [{stm_state: PO}, {connection: {control: established, tiu: established}}, {train: unchanged}]
