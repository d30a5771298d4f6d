# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.1a.4
title: The language reaches the STM during start of mission in level NTC
source: SUBSET-074-2-1 v3.1.0
part: 1
note: >-
  Message 5 says SB, the mode of that step. The STM reports DA after 4 s, as the table's 8 s would be too
  late (SUBSET-035 10.3.2.4 D16).
requirements: [SUBSET-035 10.1.1.1, SUBSET-035 10.1.1.2, SUBSET-035 10.1.1.3, SUBSET-035 10.2.1.1,
  SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.6, SUBSET-035 10.5.1.1,
  SUBSET-035 10.6.1.1]
include: [stm, stm-start-up]
combinations: {L1: SB}
start:
  use: standing-by
  do: {use: hold-reports}
  check: {connection: {tiu: established, biu: established, jd: established}}
steps:
  - step: 1
    use: choose-ntc
    expect: [{use: status-ntc, mode: SB, within: Ts3}, {use: order, state: HS, within: Ts3, mark: T1}]
  - {step: 2, at: T1 + 3 s, do: {stm_order: {release: [15]}}, expect_no: {use: undisturbed}}
  - {step: 3, do: {enter: {train_data: {length_m: 200}}}}
  - step: 3
    do: {enter: {language: de}}
    expect: {stm: {function: control, packets: [{packet: 30, NID_DRV_LANG: 0x6465}]}, within: Ts14, mark: T2}
  - {step: 4, at: T2 + 3 s, do: [{press: start}, {use: hold-reports}]}
  - step: 4
    do: {acknowledge: ack SN}
    expect: [{use: status-ntc, mode: SN, within: Ts9}, {use: order, state: DA, within: Ts8, mark: T3}]
  - {step: 4, at: T3 + 4 s, do: {stm_order: {release: [15]}}, expect_no: {use: order, state: FA, for: 6 s}}
never: {use: order, state: FA}
end:
  - stm_state: DA
  - mode: SN
  - level: LNTC
  - speed: {speed_kmh: 0}
  - connection: {tiu: unchanged, biu: unchanged, jd: unchanged}
  - use: left-alone
