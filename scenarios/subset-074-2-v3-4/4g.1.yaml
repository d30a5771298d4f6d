# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.4g.1
title: An STM that still reports its national trip two levels later is ordered to FA
source: SUBSET-074-2-4 v3.1.0
part: 4
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.3.3.3, SUBSET-035 10.5.1.1,
  SUBSET-035 13.2.1.2]
include: [stm, stm-transitions, stm-4]
combinations: {LNTC: SN}
note: The orders list level 0 after NTC Y, since the driver can select only a level of the table of priority.
define:
  levels:
    takes: {window: null}
    is: [{M_LEVELTR: LNTC, NID_NTC: Y, L_ACKLEVELTR: $window}, {M_LEVELTR: L0}]
start:
  - stm: DA
    stms: 2
    speed: 10 km/h
    do:
      - balise: {packets: [{packet: 41, D_LEVELTR: 500, levels: {use: levels, window: 500}}]}
      - acknowledge: ack LNTC
      - drive: {to: 15 m ahead}
    check: [{stm_state: HS, ntc: Y}, {use: connected}]
  - use: with-objects
  - do: [{stm_order: {ignore_orders: [5]}, note: The conditional order}, {use: silent, ntc: Y}]
steps:
  - step: 1
    do: {balise: {packets: [{packet: 41, levels: {use: levels, window: 0}}]}}
    expect:
      - {use: ordered, state: C-CS, within: Ts0, mark: T1}
      - {use: status-ntc, mode: SN, of: Y, within: Ts0}
      - {use: status-ntc, mode: SN, of: Y, ntc: Y, within: 5 s}
  - step: 2
    at: T1 + 1 s
    do: {stm_order: {national_trip: true}}
    expect: {tiu: {emergency_brake: applied}, within: 1 s}
  - {step: 3, do: {drive: stop}}
  - step: 3
    do: {enter: {level: {level: l0}}}
    expect:
      - {dmi: {shown: ack TR}, within: Ts1}
      - {use: ordered, state: CS, ntc: Y, mark: T6}
      - {use: status, level: L0, mode: TR, within: 5 s}
      - {use: status, level: L0, mode: TR, ntc: Y, within: 5 s}
  - {step: 4, use: reports, at: T6 + 1 s, state: CS, ntc: Y, for: 0.5 s}
  - step: 5
    do: {acknowledge: ack TR}
    expect:
      - {use: status, level: L0, mode: UN, within: 5 s}
      - {use: status, level: L0, mode: UN, ntc: Y, within: 5 s}
  - step: 6
    note: The STM repeats its report every 2 s.
    expect:
      - {use: ordered, state: FA, within: 7 s}
      - {dmi: {message: ntc_failed}, within: 7 s}
      - {tiu: {emergency_brake: released}, within: 7 s}
never: [{use: order, state: FA, until: step 5}, {use: order, state: [DA, FA], ntc: Y}]
always: {tiu: {emergency_brake: applied}, since: step 2 + 1 s, until: step 5}
end:
  - {use: in-state, state: FA}
  - {use: in-state, state: CS, ntc: Y}
  - mode: UN
  - level: L0
  - dmi: {objects: none}
  - tiu: {emergency_brake: released}
  - use: kept
