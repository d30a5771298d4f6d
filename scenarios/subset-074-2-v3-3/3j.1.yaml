# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3j.1
title: Of three levels NTC in an order, the first with an available STM is taken
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.1.1.2, SUBSET-035 10.1.1.3, SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.4,
  SUBSET-035 10.5.1.1]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
note: The document's STMs Z, X and Y are X, Y and Z. Step 5 sends message S2.
define:
  three:
    is: [{use: ntc, of: X}, {use: ntc, of: Y}, {use: ntc, of: Z}]
start: {stm: CO, speed: 36 km/h, look_up: {X: [X], Y: [Y], Z: [Z]}, do: {use: silent, ntc: Y}}
steps:
  - step: 1
    do: {balise: {Q_LINK: 0, packets: [{packet: 41, D_LEVELTR: 200, levels: {use: three}}]}}
    expect: {use: ordered, state: HS, ntc: Y, within: Ts9, mark: T1}
  - {step: 2, use: reports, at: T1 + 5 s, state: HS, ntc: Y, for: 1.5 s}
  - {step: 3, use: acknowledges, at: T1 + 7 s, ntc: Y}
  - {step: 4, do: {use: border-group, levels: {use: three}}, expect: {use: activated, ntc: Y}}
  - {step: 5, use: reports, at: DA + 2 s, state: DA, ntc: Y}
never: [{use: order, state: FA, ntc: Y}, {use: any-order}, {use: any-order, ntc: Z}]
end:
  - {use: in-state, state: DA, ntc: Y}
  - {stm_state: CO}
  - {stm_state: CS, ntc: Z}
  - {use: in-ntc, of: Y}
  - {use: kept}
