# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.2a.9
title: An STM that needs national data starts up to CO in a tripped train
source: SUBSET-074-2-2 v3.1.0
part: 2
requirements: [SUBSET-035 5.3.1.1, SUBSET-035 6.2.1.1, SUBSET-035 6.4.1.1, SUBSET-035 7.1.2.2,
  SUBSET-035 8.2.1.5, SUBSET-035 8.2.1.6, SUBSET-035 10.1.1.4, SUBSET-035 10.1.1.5, SUBSET-035 10.3.2.2,
  SUBSET-035 10.3.2.4, SUBSET-035 10.5.1.1, SUBSET-035 10.6.1.1, SUBSET-035 11.1.1.1, SUBSET-035 11.1.1.2,
  SUBSET-035 11.1.1.3, SUBSET-035 8.3.1.2, SUBSET-035 10.4.1.8, SUBSET-035 10.4.1.9]
include: [stm, stm-start-up]
combinations: {L1: TR}
alternatives: {safety: [SL4, SL2, SL0]}
start: {use: unpowered}
steps:
  - {step: 1, do: {use: connect, safety: $safety}, expect: {use: version, within: Ts9, mark: Answered}}
  - {step: 2, expect: {use: greeting}}
  - {step: 3, at: Answered + 4 s, do: {use: data-need, need: 1}, expect_no: {use: undisturbed}}
  - step: 4
    note: The table's time would put the request before step 3, which gives FA (L16).
    at: step 3 + 1 s
    do: {use: request, in: PO, state: CO}
    expect: {use: order, state: CO, within: Ts16, mark: T4}
  - {step: 5, at: T4 + 8 s, do: {use: report, state: CO}, expect_no: {use: undisturbed}}
  - step: 6
    at: T4 + 8.5 s
    do: {use: connect, function: jd, state: CO}
    expect:
      - {use: version, function: jd, within: Ts9}
      - {stm: {function: odometer, packets: [8]}, since: step 5, within: Ts23}
  - step: 7
    at: T4 + 9 s
    do: {use: connect, function: tiu, state: CO}
    expect: [{use: version, function: tiu, within: Ts9}, {use: train-interface}]
  - step: 8
    at: T4 + 9.5 s
    do: {use: connect, function: biu, state: CO}
    expect: [{use: version, function: biu, within: Ts9}, {use: brake-interface}]
  - step: 9
    at: T4 + 19 s
    do: {use: connect, function: dmi, state: CO}
    instead:
      waive_part: SUBSET-035 10.4.1.7
      reason: Train data is sent when it is validated, and that was before this STM had connected.
  - step: 9
    expect:
      - {use: version, function: dmi, within: Ts9}
      - {stm: {function: control, packets: [177]}, since: step 5, within: Ts20}
      - {stm: {function: control, packets: [178]}, since: step 5, within: Ts20}
      - use: odometer-parameters
never: {use: order, state: FA}
always: [{mode: unchanged}, {level: unchanged}]
end: [{stm_state: CO}, {use: all-connections}, {train: unchanged}, {speed: {speed_kmh: 0}}]
