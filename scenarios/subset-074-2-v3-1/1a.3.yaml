# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.1a.3
title: An STM that does not confirm DA at start of mission is ordered to FA
source: SUBSET-074-2-1 v3.1.0
part: 1
note: >-
  Ts10 already holds the 5 s that step 5 adds to it. The failed STM closes the connections.
requirements: [SUBSET-035 10.1.1.1, SUBSET-035 10.1.1.2, SUBSET-035 10.1.1.3, SUBSET-035 10.2.1.1,
  SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.6, SUBSET-035 10.5.1.1]
include: [stm, stm-start-up]
combinations: {L1: SB}
start: {stm: CS, look_up: {X: X}, do: [{train: {cab: none}}, {use: hold-reports}]}
steps:
  - step: 1
    do: [{train: {cab: a}}, {enter: {driver_id: "1234"}}, {press: level}]
    expect: {dmi: {window: level, offers: X}}
  - step: 2
    use: choose-ntc
    expect: [{use: status-ntc, mode: SB, within: Ts3}, {use: order, state: HS, within: Ts3, mark: T3}]
  - {step: 3, at: T3 + 3 s, do: {stm_order: {release: [15]}}, expect_no: {use: undisturbed}}
  - {step: 4, do: [{procedure: start_of_mission}, {stm_order: {ignore_orders: [7]}}, {press: start}]}
  - step: 4
    do: {acknowledge: ack SN}
    expect: [{use: status-ntc, mode: SN, within: Ts9}, {use: order, state: DA, within: Ts8, mark: Activate}]
  - {step: 5, use: times-out}
  - {step: 5, do: {use: close-all}}
end: [{stm_state: FA}, {mode: SN}, {level: LNTC}, {speed: {speed_kmh: 0}}, {use: no-connections}]
