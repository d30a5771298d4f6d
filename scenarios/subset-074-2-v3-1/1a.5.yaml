# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.1a.5
title: An STM that does not confirm DA in a non-leading engine is ordered to FA
source: SUBSET-074-2-1 v3.1.0
part: 1
note: >-
  Message 1 says NL, the mode of that step.
requirements: [SUBSET-035 10.1.1.1, SUBSET-035 10.1.1.2, SUBSET-035 10.1.1.3, SUBSET-035 10.2.1.1,
  SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.6, SUBSET-035 10.5.1.1]
include: [stm, stm-start-up]
combinations: {L1: SB}
start: {use: standing-by, do: [{train: {non_leading: true}}, {stm_order: {ignore_orders: [7]}}]}
steps:
  - {step: 1, do: {press: non_leading}, expect: {use: status, level: L1, mode: NL, within: Ts4}}
  - step: 2
    at: step 1 + 3 s
    use: choose-ntc
    expect: [{use: status-ntc, mode: NL, within: Ts3}, {use: order, state: DA, within: Ts3, mark: Activate}]
  - step: 3
    use: times-out
    expect:
      jru: {message: 14, NID_STMX: X, NID_STMEVENT: 2, packets: [{packet: 14, NID_STMSTATEORDER: FA}]}
      since: Activate
      within: Ts10 + 1.5 s
  - step: 3
    do: {use: close-all}
    instead:
      waive_part: SUBSET-035 10.3.2.6
      reason: No clause has the on-board close the connection of a failed STM, and the part has no Ts13.
end: [{stm_state: FA}, {mode: NL}, {level: LNTC}, {speed: {speed_kmh: 0}}, {use: no-connections}]
