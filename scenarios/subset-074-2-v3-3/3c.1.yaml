# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3c.1
title: Airgap data associates a level to the first STM of its row in the look-up table
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.2.1.1, SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.11.1.1,
  SUBSET-035 10.11.1.2]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {use: four-stms}
steps:
  - step: 1
    do:
      balise:
        Q_LINK: 0
        telegrams: [{packets: []}, {packets: [{packet: 44, NID_XUSER: 102, NID_NTC: X, bits: 01000001 01000010}]}]
    expect: {stm: {packets: [{packet: 45, N_LITER: 7, M_DATA: [44, 64, 112, 102, X, AB]}]}, within: Ts8}
  - {step: 2, at: T0 + 20 s, do: {use: announcement}, expect: {use: ordered, state: HS}}
  - {step: 3, use: acknowledges, at: step 2 + 5 s}
never:
  - {use: order, state: FA}
  - {use: any-order, ntc: Y}
  - {use: any-order, ntc: Z}
  - stm: {ntc: Y, packets: [45]}
  - stm: {ntc: Z, packets: [45]}
end:
  - {stm_state: HS}
  - {stm_state: CS, ntc: Y}
  - {stm_state: CS, ntc: Z}
  - {stm_state: NP, ntc: W}
  - {use: still-in-level-1}
