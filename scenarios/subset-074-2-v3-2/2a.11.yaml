# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.2a.11
title: An STM that does not confirm CS is ordered to FA after 10 s
source: SUBSET-074-2-2 v3.1.0
part: 2
note: >-
  The table's Ts12 to Ts15 mean other things. Ts20, Ts18 and Ts17, which span these events, take their
  place.
requirements: [SUBSET-035 5.3.1.1, SUBSET-035 6.2.1.1, SUBSET-035 6.4.1.1, SUBSET-035 7.1.2.2,
  SUBSET-035 8.2.1.5, SUBSET-035 8.2.1.6, SUBSET-035 10.1.1.4, SUBSET-035 10.1.1.5, SUBSET-035 10.3.2.2,
  SUBSET-035 10.3.2.4, SUBSET-035 10.5.1.1, SUBSET-035 10.6.1.1, SUBSET-035 11.1.1.1, SUBSET-035 11.1.1.2,
  SUBSET-035 11.1.1.3, SUBSET-035 8.3.1.2, SUBSET-035 10.4.1.8, SUBSET-035 10.4.1.9, SUBSET-035 10.4.1.7,
  SUBSET-035 10.7.4.1, SUBSET-035 10.7.4.3]
include: [stm, stm-start-up]
combinations: {L1: PT}
alternatives: {safety: [SL4, SL2, SL0]}
start: {use: unpowered}
steps:
  - {step: 1, do: {use: connect, safety: $safety}, expect: {use: version, within: Ts9, mark: Answered}}
  - {step: 2, expect: {use: greeting}}
  - {step: 2, at: Addressed + 2 s, do: {use: data-need, need: 0}}
  - step: 3
    at: Addressed + 2.5 s
    do: {use: connect, function: jd}
    expect: {use: version, function: jd, within: Ts9}
  - step: 4
    at: Addressed + 4.5 s
    do: {use: connect, function: tiu}
    expect: [{use: version, function: tiu, within: Ts9}, {use: train-interface}]
  - step: 5
    at: Addressed + 6.5 s
    do: {use: connect, function: biu}
    expect: [{use: version, function: biu, within: Ts9}, {use: brake-interface}]
  - step: 6
    at: Addressed + 8 s
    do: {use: connect, function: dmi}
    expect: {use: version, function: dmi, within: Ts9}
  - step: 7
    at: Addressed + 9.5 s
    do: {use: request, in: PO, state: CO}
    expect: {use: order, state: CO, within: Ts16, mark: Configure}
  - {step: 8, at: Configure + 8 s, do: {use: report, state: CO}, mark: Configured}
  - {use: reports-elsewhere, step: 8}
  - step: 8
    expect:
      - use: odometer-parameters
      - {stm: {function: control, packets: [177]}, since: Configured, within: Ts20}
      - {stm: {function: control, packets: [178]}, since: Configured, within: Ts20}
  - {step: 8, do: {procedure: start}, note: Train data cannot be entered in PT (SUBSET-026 4.7.2).}
  - step: 8
    do: {enter: {train_data: {length_m: 300}}, by_hand: true}
    expect:
      - {stm: {function: control, packets: [{packet: 184, M_DATAENTRYFLAG: 1}]}, within: Ts20}
      - {stm: {function: control, packets: [176]}, within: Ts20}
      - {stm: {function: control, packets: [{packet: 175, L_TRAIN: 300}]}, within: Ts20, mark: T2}
  - step: 9
    at: T2 + 1 s
    do: {stm: {packets: [{packet: 179, Q_FOLLOWING: 0, items: []}, {packet: 15, NID_STMSTATE: CO}]}}
    expect: {stm: {function: control, packets: [{packet: 184, M_DATAENTRYFLAG: 0}]}}
  - {step: 9, do: [{train: {traction_off: false}}, {procedure: trip}, {procedure: post_trip}]}
  - step: 10
    do: {use: request, in: CO, state: CS}
    expect: {use: order, state: CS, within: Ts18, mark: T4}
  - {step: 11, expect: {use: order, state: FA, since: T4 + 9.5 s, by: T4 + 10 s + Ts17}}
never: {use: order, state: FA, until: T4 + 9.5 s}
always: [{mode: unchanged, until: step 8}, {level: unchanged}]
end: [{use: ordered-to-fail}, {use: all-connections}, {speed: {speed_kmh: 0}}]
