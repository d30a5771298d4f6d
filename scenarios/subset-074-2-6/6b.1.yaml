# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 6b.1
title: The active STM works pantograph, air flaps, main switch and traction cut-off
source: SUBSET-074-2-6
requirements: [SUBSET-035 5.2.4.3, SUBSET-035 5.2.4.4, SUBSET-035 5.3.1.1, SUBSET-035 11.1.1.1 a]
combinations: {LNTC: [SL, NL, SN]}
start:
  stm: DA
  do: {train: {direction: neutral}}
  check:
    - connection: {tiu: established}
    - tiu: {traction_cut_off: false}
    - train: {traction: true, direction: neutral, isolated_ntc: []}
    - {when: {mode: SL}, train: {cab: none}}
    - {unless: {mode: SL}, train: {cab: a}}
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
          - {packet: 130, M_TIPANTO_CMD: 01b, M_TIFLAP_CMD: 11b, M_TIMS_CMD: 11b, M_TITR_C_CMD: 11b}
    expect: {tiu: {pantograph: lifted, air_flaps: closed, main_switch: open, traction_cut_off: false}}
  - step: 3
    at: T0 + 10 s
    do:
      stm:
        function: tiu
        packets:
          - {packet: 15, NID_STMSTATE: DA}
          - {packet: 130, M_TIPANTO_CMD: 11b, M_TIFLAP_CMD: 01b, M_TIMS_CMD: 11b, M_TITR_C_CMD: 11b}
    expect: {tiu: {pantograph: lifted, air_flaps: open, main_switch: open, traction_cut_off: false}}
  - step: 4
    at: T0 + 15 s
    do:
      stm:
        function: tiu
        packets:
          - {packet: 15, NID_STMSTATE: DA}
          - {packet: 130, M_TIPANTO_CMD: 11b, M_TIFLAP_CMD: 11b, M_TIMS_CMD: 01b, M_TITR_C_CMD: 11b}
    expect: {tiu: {pantograph: lifted, air_flaps: open, main_switch: closed, traction_cut_off: false}}
  - step: 5
    at: T0 + 20 s
    do:
      stm:
        function: tiu
        packets:
          - {packet: 15, NID_STMSTATE: DA}
          - {packet: 130, M_TIPANTO_CMD: 11b, M_TIFLAP_CMD: 11b, M_TIMS_CMD: 11b, M_TITR_C_CMD: 01b}
    expect:
      - tiu: {pantograph: lifted, air_flaps: open, main_switch: closed, traction_cut_off: true}
      - when: {mode: SL}
        stm:
          function: tiu
          packets: [{packet: 139, M_TITR_STATUS: 01b, M_TIDIR_STATUS: 010b, M_TICAB_STATUS: 11b}]
        within: Ts1
      - unless: {mode: SL}
        stm:
          function: tiu
          packets: [{packet: 139, M_TITR_STATUS: 01b, M_TIDIR_STATUS: 010b, M_TICAB_STATUS: 01b}]
        within: Ts1
never:
  - tiu: {service_brake: applied, emergency_brake: applied}
always:
  - stm_state: unchanged
  - mode: unchanged
  - level: unchanged
  - connection: {tiu: unchanged}
  - {when: {mode: SL}, stm: {packets: [{packet: 139, M_TIDIR_STATUS: 010b, M_TICAB_STATUS: 11b}]}, since: step 2}
  - {unless: {mode: SL}, stm: {packets: [{packet: 139, M_TIDIR_STATUS: 010b, M_TICAB_STATUS: 01b}]}, since: step 2}
  - {stm: {packets: [{packet: 139, M_TITR_STATUS: 10b}]}, until: step 5}
end:
  - stm_state: unchanged
  - mode: unchanged
  - level: unchanged
  - connection: {tiu: unchanged}
  - tiu: {pantograph: lifted, air_flaps: open, main_switch: closed, traction_cut_off: true}
  - train: {traction: false, direction: unchanged, cab: unchanged, isolated_ntc: unchanged}
