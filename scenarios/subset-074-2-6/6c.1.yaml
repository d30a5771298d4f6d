# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 6c.1
title: The STM hears of each change of traction, direction controller and cab
source: SUBSET-074-2-6
note: >-
  The document ends with mode and STM state unchanged. But closing the desk gives SB (SUBSET-026 4.6.3 [28]), and SB
  takes the STM out of DA (SUBSET-035 10.3.2.4, E4a and B6).
requirements: [SUBSET-035 5.2.4.4, SUBSET-035 11.1.1.1 a]
combinations: {LNTC: SN}
start:
  stm: DA
  do: {train: {direction: forward}}
  check:
    - connection: {tiu: established}
    - speed: {speed_kmh: 0}
    - train: {traction: true, direction: forward, cab: a, isolated_ntc: []}
    - {jru: {message: 2}, capture: train, note: Train data has been validated.}
steps:
  - step: 1
    do:
      stm:
        function: tiu
        packets:
          - {packet: 15, NID_STMSTATE: DA}
          - {packet: 130, M_TIPANTO_CMD: 10b, M_TIFLAP_CMD: 10b, M_TIMS_CMD: 10b, M_TITR_C_CMD: 10b}
    expect: {tiu: {pantograph: lowered, air_flaps: closed, main_switch: open, traction_cut_off: false}}
  - step: 2
    at: T0 + 5 s
    do:
      stm:
        function: tiu
        packets:
          - {packet: 15, NID_STMSTATE: DA}
          - {packet: 130, M_TIPANTO_CMD: 11b, M_TIFLAP_CMD: 11b, M_TIMS_CMD: 11b, M_TITR_C_CMD: 01b}
    expect:
      - tiu: {pantograph: lowered, air_flaps: closed, main_switch: open, traction_cut_off: true}
      - stm:
          function: tiu
          packets: [{packet: 139, M_TITR_STATUS: 01b, M_TIDIR_STATUS: 001b, M_TICAB_STATUS: 01b}]
        within: Ts1
  - step: 3
    at: T0 + 10 s
    do: {train: {direction: neutral}}
    expect:
      stm:
        function: tiu
        packets: [{packet: 139, M_TITR_STATUS: 01b, M_TIDIR_STATUS: 010b, M_TICAB_STATUS: 01b}]
  - step: 4
    at: T0 + 15 s
    do: {train: {direction: backward}}
    expect:
      stm:
        function: tiu
        packets: [{packet: 139, M_TITR_STATUS: 01b, M_TIDIR_STATUS: 100b, M_TICAB_STATUS: 01b}]
  - step: 5
    at: T0 + 20 s
    do: {train: {direction: neutral}}
    expect:
      stm:
        function: tiu
        packets: [{packet: 139, M_TITR_STATUS: 01b, M_TIDIR_STATUS: 010b, M_TICAB_STATUS: 01b}]
  - step: 6
    at: T0 + 25 s
    do: {train: {direction: forward}}
    expect:
      stm:
        function: tiu
        packets: [{packet: 139, M_TITR_STATUS: 01b, M_TIDIR_STATUS: 001b, M_TICAB_STATUS: 01b}]
  - step: 7
    at: T0 + 30 s
    do: {train: {cab: none}}
    expect:
      stm:
        function: tiu
        packets: [{packet: 139, M_TITR_STATUS: 01b, M_TIDIR_STATUS: 001b, M_TICAB_STATUS: 11b}]
  - step: 8
    at: T0 + 35 s
    do: {train: {cab: b}}
    expect:
      stm:
        function: tiu
        packets: [{packet: 139, M_TITR_STATUS: 01b, M_TIDIR_STATUS: 001b, M_TICAB_STATUS: 10b}]
never:
  - {tiu: {service_brake: applied, emergency_brake: applied}, until: step 7}
always:
  - {stm_state: unchanged, until: step 7}
  - {mode: unchanged, until: step 7}
  - {level: unchanged, until: step 7}
  - connection: {tiu: unchanged}
  - {tiu: {pantograph: lowered, air_flaps: closed, main_switch: open}, since: step 2, until: step 7}
  - {tiu: {traction_cut_off: true}, since: step 3}
  - jru: {message: 2, L_TRAIN: train.L_TRAIN, V_MAXTRAIN: train.V_MAXTRAIN}
  - stm: {packets: [{packet: 175, L_TRAIN: train.L_TRAIN, V_MAXTRAIN: train.V_MAXTRAIN}]}
end:
  - stm_state: [CS, HS]
  - mode: SB
  - stm: {function: control, packets: [{packet: 5, M_LEVEL: LNTC, NID_NTC: X}]}
    note: The level is unchanged. The DMI need not show it this early in start of mission.
  - jru: {message: 2, L_TRAIN: train.L_TRAIN, V_MAXTRAIN: train.V_MAXTRAIN}
  - connection: {tiu: unchanged}
  - tiu: {traction_cut_off: true}
  - train: {traction: false, direction: forward, cab: b, isolated_ntc: unchanged}
