# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.stm-passive-commands
title: Brake and train commands from an STM that is not in DA are ignored
source: own
requirements: [SUBSET-035 5.3.1.1]
combinations: {LNTC: SN}
start: {stm: DA, stms: 2}
steps:
  - step: 1
    do:
      stm:
        ntc: Y
        function: biu
        packets:
          - {packet: 15, NID_STMSTATE: CS}
          - {packet: 128, M_BIEB_CMD: 01b, M_BISB_CMD: 01b}
    expect_no: {tiu: {service_brake: applied, emergency_brake: applied}}
  - step: 2
    do:
      stm:
        ntc: Y
        function: tiu
        packets:
          - {packet: 15, NID_STMSTATE: CS}
          - {packet: 130, M_TIPANTO_CMD: 10b, M_TIFLAP_CMD: 10b, M_TIMS_CMD: 10b, M_TITR_C_CMD: 01b}
    expect_no: {tiu: {pantograph: lowered, air_flaps: closed, main_switch: open, traction_cut_off: true}}
end: [{stm_state: unchanged}, {mode: unchanged}, {tiu: unchanged}]
control:
  - do:
      stm:
        function: biu
        packets:
          - {packet: 15, NID_STMSTATE: DA}
          - {packet: 128, M_BIEB_CMD: 01b, M_BISB_CMD: 01b}
    expect: {tiu: {service_brake: applied, emergency_brake: applied}}
  - do:
      stm:
        function: tiu
        packets:
          - {packet: 15, NID_STMSTATE: DA}
          - {packet: 130, M_TIPANTO_CMD: 10b, M_TIFLAP_CMD: 10b, M_TIMS_CMD: 10b, M_TITR_C_CMD: 01b}
    expect: {tiu: {pantograph: lowered, air_flaps: closed, main_switch: open, traction_cut_off: true}}
