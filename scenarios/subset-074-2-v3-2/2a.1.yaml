# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.2a.1
title: The on-board closes the connection of an STM with another version
source: SUBSET-074-2-2 v3.1.0
part: 2
requirements: [SUBSET-035 5.3.1.1, SUBSET-035 6.2.1.1, SUBSET-035 6.4.1.1, SUBSET-035 7.1.2.2,
  SUBSET-035 10.3.3.7]
include: [stm, stm-start-up]
combinations: {L0: UN}
alternatives: {major: [3, 5], safety: [SL4, SL2, SL0]}
start: {use: unpowered}
steps:
  - step: 1
    do: {use: connect, major: $major, safety: $safety}
    expect: {stm: {function: control, event: close, final: true}, within: Ts1}
never: {stm: {function: control, packets: [1]}}
always: {mode: unchanged}
end: [{stm_state: PO}, {use: no-connections}, {train: unchanged}]
