# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.8b.1
title: A connecting STM is told that there is no BTM alarm
source: SUBSET-074-2-8 v3.1.0
part: 8
requirements: [SUBSET-035 10.16.1.1]
include: [stm, stm-start-up]
combinations: {L1: FS}
start: {use: unpowered}
steps:
  - {step: 1, do: {use: connect}, expect: {use: version, within: 5 s, mark: T1}}
  - step: 2
    expect: {stm: {function: control, packets: [{packet: 47, Q_BTM_ALARM: 0}]}, since: T1, within: Ts3}
never: {stm: {packets: [{packet: 47, Q_BTM_ALARM: 1}]}}
always: [{mode: unchanged}, {level: unchanged}]
end: [{stm_state: PO}, {connection: {control: established}}, {train: {isolated_ntc: []}}]
