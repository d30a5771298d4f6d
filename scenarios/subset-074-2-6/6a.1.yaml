# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 6a.1
title: The active STM inhibits the special brakes and allows them one by one
source: SUBSET-074-2-6
requirements: [SUBSET-035 5.2.4.3, SUBSET-035 5.3.1.1]
combinations: {LNTC: [SL, NL, SN]}
start:
  stm: DA
  check:
    - connection: {tiu: established}
    - tiu:
        regenerative_brake: allowed
        magnetic_shoe_brake: allowed
        eddy_current_emergency_brake: allowed
        eddy_current_service_brake: allowed
    - {when: {mode: SL}, train: {cab: none}}
    - {unless: {mode: SL}, train: {cab: a}}
    - train: {isolated_ntc: []}
steps:
  - step: 1
    do:
      stm:
        function: tiu
        packets:
          - {packet: 15, NID_STMSTATE: DA}
          - {packet: 129, M_TIRB_CMD: 10b, M_TIMSH_CMD: 10b, M_TIEDCBEB_CMD: 10b, M_TIEDCBSB_CMD: 10b}
    expect:
      tiu:
        regenerative_brake: inhibited
        magnetic_shoe_brake: inhibited
        eddy_current_emergency_brake: inhibited
        eddy_current_service_brake: inhibited
  - step: 2
    at: T0 + 5 s
    do:
      stm:
        function: tiu
        packets:
          - {packet: 15, NID_STMSTATE: DA}
          - {packet: 129, M_TIRB_CMD: 01b, M_TIMSH_CMD: 11b, M_TIEDCBEB_CMD: 11b, M_TIEDCBSB_CMD: 11b}
    expect:
      tiu:
        regenerative_brake: allowed
        magnetic_shoe_brake: inhibited
        eddy_current_emergency_brake: inhibited
        eddy_current_service_brake: inhibited
  - step: 3
    at: T0 + 10 s
    do:
      stm:
        function: tiu
        packets:
          - {packet: 15, NID_STMSTATE: DA}
          - {packet: 129, M_TIRB_CMD: 11b, M_TIMSH_CMD: 01b, M_TIEDCBEB_CMD: 11b, M_TIEDCBSB_CMD: 11b}
    expect:
      tiu:
        regenerative_brake: allowed
        magnetic_shoe_brake: allowed
        eddy_current_emergency_brake: inhibited
        eddy_current_service_brake: inhibited
  - step: 4
    at: T0 + 15 s
    do:
      stm:
        function: tiu
        packets:
          - {packet: 15, NID_STMSTATE: DA}
          - {packet: 129, M_TIRB_CMD: 11b, M_TIMSH_CMD: 11b, M_TIEDCBEB_CMD: 01b, M_TIEDCBSB_CMD: 11b}
    expect:
      tiu:
        regenerative_brake: allowed
        magnetic_shoe_brake: allowed
        eddy_current_emergency_brake: allowed
        eddy_current_service_brake: inhibited
  - step: 5
    at: T0 + 20 s
    do:
      stm:
        function: tiu
        packets:
          - {packet: 15, NID_STMSTATE: DA}
          - {packet: 129, M_TIRB_CMD: 11b, M_TIMSH_CMD: 11b, M_TIEDCBEB_CMD: 11b, M_TIEDCBSB_CMD: 01b}
    expect:
      tiu:
        regenerative_brake: allowed
        magnetic_shoe_brake: allowed
        eddy_current_emergency_brake: allowed
        eddy_current_service_brake: allowed
never:
  - tiu: {service_brake: applied, emergency_brake: applied}
always:
  - stm_state: unchanged
  - mode: unchanged
  - level: unchanged
  - connection: {tiu: unchanged}
  - tiu: {pantograph: unchanged, air_flaps: unchanged, main_switch: unchanged, traction_cut_off: unchanged}
end:
  - stm_state: unchanged
  - mode: unchanged
  - level: unchanged
  - connection: {tiu: unchanged}
  - tiu: unchanged
  - train: {cab: unchanged, isolated_ntc: unchanged}
