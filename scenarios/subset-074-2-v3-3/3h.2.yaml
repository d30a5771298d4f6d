# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3h.2
title: Selecting level 0 before the border takes the STM back to CS
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.6, SUBSET-035 10.3.2.7]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
note: Message EC1 is garbled, and read as STM-14 with CS and STM-5 with level 0 and UN. The desk is open.
start: {use: running}
steps:
  - {use: to-hot-standby, last: 2.5 s}
  - {step: 4, use: halts}
  - step: 5
    do: {enter: {level: {level: l0}}}
    expect:
      - {use: ordered, state: CS, within: Ts9, mark: T2}
      - {use: status, level: L0, mode: UN, within: Ts9}
  - {step: 6, use: reports, at: T2 + 2 s, state: CS}
never: {use: order, state: FA}
end: [{use: in-state, state: CS}, {mode: UN}, {level: L0}, {use: kept}]
