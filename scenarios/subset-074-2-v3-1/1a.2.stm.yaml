# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.1a.2.stm
title: An STM obeys the orders to HS and DA at start of mission
source: SUBSET-074-2-1 v3.1.0
part: 1
note: >-
  Steps 3 to 6 are sequence B, which has an entry of train data in HS. The lab's driver skips national data,
  so any STM can take both.
under_test: stm
requirements: [SUBSET-035 9.2.1.1, SUBSET-035 9.2.1.2, SUBSET-035 9.3.1.4]
include: [stm, stm-start-up]
combinations: {L1: SB}
alternatives: {sequence: [A, B]}
start: {stm: CS}
steps:
  - step: 1
    when: {sequence: A}
    do: [{use: status-ntc, mode: SB}, {use: order, state: HS}]
    expect: {use: report, state: HS, within: 10 s, mark: T1}
  - step: 2
    when: {sequence: A}
    at: T1 + 0.5 s
    do: [{use: status-ntc, mode: SN}, {use: order, state: DA}]
    expect: {use: report, state: DA, within: 5 s}
  - {step: 3, when: {sequence: B}, do: {use: status-ntc, mode: SB}, expect_still: {stm_state: CS, for: 400 ms}}
  - {step: 3, when: {sequence: B}, at: T0 + 0.5 s, do: {use: order, state: HS}}
  - {step: 4, when: {sequence: B}, expect: {use: report, state: HS, within: 10 s}}
  - step: 4
    when: {sequence: B}
    do: [{stm: {packets: [{packet: 184, M_DATAENTRYFLAG: 1}]}}, {use: etcs-data}]
    expect: {stm: {function: control, packets: [179]}, within: 10 s}
  - step: 5
    when: {sequence: B}
    do: [{stm: {packets: [{packet: 184, M_DATAENTRYFLAG: 0}]}}, {use: status-ntc, mode: SN}]
    expect_still: {stm_state: HS, for: 500 ms}
  - step: 6
    when: {sequence: B}
    do: {use: order, state: DA}
    expect: {use: report, state: DA, within: 5 s}
end: {stm_state: DA}
