# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.1a.2
title: Start of mission in level NTC takes the STM through HS to DA
source: SUBSET-074-2-1 v3.1.0
part: 1
note: >-
  Step 4 sends message 11, which says SN. The report of step 3 comes just inside its 10 s.
requirements: [SUBSET-035 10.1.1.1, SUBSET-035 10.1.1.2, SUBSET-035 10.1.1.3, SUBSET-035 10.2.1.1,
  SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.6, SUBSET-035 10.5.1.1,
  SUBSET-035 10.3.2.7]
include: [stm, stm-start-up]
combinations: {L1: SB}
alternatives: {state: [CS, CO]}
start: {use: standing-by, state: $state, look_up: {X: X}, do: {use: hold-reports, when: {state: CS}}}
steps:
  - {step: 1, use: choose-ntc}
  - step: 2
    expect: {use: order, state: HS, within: Ts6, when: {state: CS}}
    expect_no: {stm: {packets: [14]}, when: {state: CO}}
  - {step: 3, when: {state: CS}, at: step 1 + 9.5 s, do: {stm_order: {release: [15]}}}
  - {step: 3, do: {enter: {train_data: {length_m: 300}}}, expect_no: {use: undisturbed}}
  - step: 3
    when: {state: CO}
    do: {use: request, in: CO, state: CS}
    expect: [{use: order, state: CS, within: Ts17}, {use: order, state: HS, within: Ts17 + Ts6}]
  - {step: 4, do: [{press: start}, {use: hold-reports}]}
  - step: 4
    do: {acknowledge: ack SN}
    expect: [{use: status-ntc, mode: SN, within: Ts9}, {use: order, state: DA, within: Ts8, mark: T1}]
  - {step: 5, at: T1 + 3 s, do: {stm_order: {release: [15]}}, expect_no: {use: order, state: FA}}
never: {use: order, state: FA}
end:
  - stm_state: DA
  - mode: SN
  - level: LNTC
  - speed: {speed_kmh: 0}
  - connection: {tiu: unchanged, biu: unchanged, jd: unchanged}
  - use: left-alone
