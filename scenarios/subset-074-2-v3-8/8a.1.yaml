# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.8a.1
title: An on-board that guarantees the source of interface K says that no check is needed
source: SUBSET-074-2-8 v3.1.0
part: 8
requirements: [SUBSET-035 10.15.1.1]
include: [stm, stm-start-up]
combinations: {L1: SB}
start: {use: unpowered, interface_k: guaranteed}
steps:
  - {step: 1, do: {use: connect}, expect: {use: version, within: 5 s, mark: T1}}
  - step: 2
    expect: {stm: {function: control, packets: [{packet: 20, Q_CHECKNEEDED: 0}]}, since: T1, within: Ts1}
never: {stm: {packets: [{packet: 20, Q_CHECKNEEDED: 1}]}}
always: [{mode: unchanged}, {level: unchanged}]
end: [{stm_state: PO}, {connection: {control: established}}, {train: {isolated_ntc: []}}]
