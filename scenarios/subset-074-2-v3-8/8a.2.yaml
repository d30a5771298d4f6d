# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.8a.2
title: An on-board that cannot guarantee the source of interface K names the active antenna
source: SUBSET-074-2-8 v3.1.0
part: 8
note: >-
  The document leaves open what changes the antenna. Here none is active while the desks are closed, and
  opening one changes that.
requirements: [SUBSET-035 10.15.1.1, SUBSET-035 10.15.1.2]
include: [stm, stm-start-up]
combinations: {L1: SB}
define:
  antenna:
    takes: {active: null}
    is: {stm: {function: control, packets: [{packet: 20, Q_CHECKNEEDED: 1, Q_ANTN_BTM_ACTIVE: $active}]}}
start: {use: unpowered, desk: closed, interface_k: checked, do: {train: {cab: none}}}
steps:
  - {step: 1, do: {use: connect}, expect: {use: version, within: 5 s, mark: T1}}
  - {step: 2, expect: {use: antenna, active: 0, since: T1, within: Ts1}}
  - step: 3
    at: T0 + 30 s
    do: {train: {cab: a}}
    expect: {use: antenna, active: 1, within: Ts2, capture: first}
  - {step: 4, at: T0 + 60 s, do: {stm: {event: close}}}
  - {step: 4, do: {use: connect}, expect: {use: version, within: 5 s, mark: T2}}
  - step: 5
    expect:
      stm:
        function: control
        packets: [{packet: 20, Q_CHECKNEEDED: 1, Q_ANTN_BTM_ACTIVE: 1, NID_ANTENNA_BTM: first.NID_ANTENNA_BTM}]
      since: T2
      within: Ts1
never:
  - stm: {packets: [{packet: 20, Q_CHECKNEEDED: 0}]}
  - {use: antenna, active: 1, until: step 3}
  - {use: antenna, active: 0, since: step 4}
always: [{mode: SB, since: step 4}, {level: L1, since: step 4}]
end: [{stm_state: PO}, {connection: {control: established}}, {train: {isolated_ntc: []}}]
