# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3h.1
title: Closing the desk before the border takes the STM back to CS
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.6, SUBSET-035 10.3.2.7]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {use: running}
steps:
  - {use: to-hot-standby, last: 2.5 s}
  - {step: 4, use: halts}
  - step: 5
    do: {train: {cab: none}}
    expect:
      - {use: ordered, state: CS, within: Ts9, mark: T2}
      - {use: status, level: L1, mode: SB, within: Ts9}
  - {step: 6, use: reports, at: T2 + 2 s, state: CS}
never: {use: order, state: FA}
end: [{use: in-state, state: CS}, {mode: SB}, {level: L1}]
