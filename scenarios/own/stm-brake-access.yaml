# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.stm-brake-access
title: The active STM of a sleeping or non-leading engine has no say over the brakes
source: own
requirements: [SUBSET-035 5.3.1.1]
combinations: {LNTC: [SL, NL]}
start:
  stm: DA
  check: {connection: {biu: established}}
steps:
  - step: 1
    do:
      stm:
        function: biu
        packets:
          - {packet: 15, NID_STMSTATE: DA}
          - {packet: 128, M_BIEB_CMD: 01b, M_BISB_CMD: 01b}
    expect_no: {tiu: {service_brake: applied, emergency_brake: applied}}
end: [{stm_state: unchanged}, {mode: unchanged}, {tiu: unchanged}]
control:
  - note: The on-board does listen to this STM. Case 6e.1 shows the same brake commands at work in SN.
    do:
      stm:
        function: tiu
        packets:
          - {packet: 15, NID_STMSTATE: DA}
          - {packet: 130, M_TIPANTO_CMD: 10b, M_TIFLAP_CMD: 10b, M_TIMS_CMD: 10b, M_TITR_C_CMD: 01b}
    expect: {tiu: {pantograph: lowered, air_flaps: closed, main_switch: open, traction_cut_off: true}}
