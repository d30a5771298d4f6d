# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.1a.6
title: Closing the desk during start of mission sends the STM from HS back to CS
source: SUBSET-074-2-1 v3.1.0
part: 1
note: >-
  Message 2 says SB, the mode of that step.
requirements: [SUBSET-035 10.1.1.1, SUBSET-035 10.1.1.2, SUBSET-035 10.1.1.3, SUBSET-035 10.2.1.1,
  SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.6, SUBSET-035 10.5.1.1,
  SUBSET-035 10.3.2.7]
include: [stm, stm-start-up]
combinations: {L1: SB}
start: {use: standing-by, do: {use: hold-reports}}
steps:
  - {step: 1, use: choose-ntc, expect: {use: status-ntc, mode: SB, within: Ts3}}
  - {step: 2, expect: {use: order, state: HS, within: Ts6, mark: T1}}
  - {step: 3, at: T1 + 2 s, do: {use: let-report}, expect_no: {stm: {packets: [14]}, for: 5 s}}
  - step: 4
    at: T1 + 8 s
    do: {train: {cab: none}}
    expect: {use: order, state: CS, within: Ts16, mark: T2}
  - {step: 5, at: T2 + 2 s, do: {use: let-report}, expect_no: {stm: {packets: [14]}, for: 10 s}}
never: {use: order, state: FA}
always: {mode: unchanged}
end: [{stm_state: CS}, {mode: SB}, {level: LNTC}, {train: {cab: none, isolated_ntc: []}}]
