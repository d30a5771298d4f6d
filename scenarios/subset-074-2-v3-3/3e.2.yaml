# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3e.2
title: An STM that stays in HS after the transition is called off is ordered to FA
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.12.1.6]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {use: running}
steps:
  - {use: to-hot-standby, last: 2.5 s}
  - step: 4
    at: T1 + 10 s
    do:
      balise:
        Q_LINK: 0
        packets:
          - packet: 41
            D_LEVELTR: 200
            levels: [{M_LEVELTR: L1, L_ACKLEVELTR: 200}, {M_LEVELTR: L0, L_ACKLEVELTR: 200}]
    expect: {use: ordered, state: CS, within: Ts9, mark: T2}
  - {step: 5, expect: {use: timed-out, from: T2, limit: 15 s}}
never: {use: order, state: FA, until: step 4 + 9 s}
end: [{use: order, state: FA}, {use: still-in-level-1}]
