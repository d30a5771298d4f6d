# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 6e.1
title: A failed service brake gets no emergency back-up unless the STM asks for it
source: SUBSET-074-2-6
requirements: [SUBSET-035 5.3.1.1, SUBSET-035 11.1.1.3 a, SUBSET-035 11.1.1.4]
combinations: {LNTC: SN}
start:
  stm: DA
  check:
    - connection: {biu: established}
    - tiu: {service_brake: released, emergency_brake: released}
    - stm: {function: biu, packets: [{packet: 136, M_BIEB_STATUS: 10b, M_BISB_STATUS: 10b}]}
    - train: {isolated_ntc: []}
    - {jru: {message: 2}, capture: train, note: Train data has been validated.}
steps:
  - step: 1
    do:
      stm:
        function: biu
        packets:
          - {packet: 15, NID_STMSTATE: DA}
          - {packet: 128, M_BIEB_CMD: 11b, M_BISB_CMD: 01b}
    expect:
      - tiu: {service_brake: applied, emergency_brake: released}
      - {dmi: {shown: ST01}, within: Ts3}
  - step: 2
    at: T0 + 5 s
    do: {train: {service_brake_failed: true}}
    expect:
      stm: {function: biu, packets: [{packet: 136, M_BIEB_STATUS: 10b, M_BISB_STATUS: 00b}]}
      within: Ts4
  - step: 2
    at: T0 + 9.9 s
    note: Right up to the next command, however long the device may take to report.
    expect_no: {tiu: {service_brake: released, emergency_brake: applied}, since: step 2, for: 1 ms}
  - step: 3
    at: T0 + 10 s
    do:
      stm:
        function: biu
        packets:
          - {packet: 15, NID_STMSTATE: DA}
          - {packet: 128, M_BIEB_CMD: 11b, M_BISB_CMD: 10b}
    expect:
      - tiu: {service_brake: released, emergency_brake: released}
      - {dmi: {hidden: ST01}, within: Ts5}
  - step: 4
    at: T0 + 11 s
    do:
      stm:
        function: biu
        packets:
          - {packet: 15, NID_STMSTATE: DA}
          - {packet: 128, M_BIEB_CMD: 01b, M_BISB_CMD: 11b}
    expect:
      - tiu: {service_brake: released, emergency_brake: applied}
      - {dmi: {shown: ST01}, within: Ts6}
always:
  - stm_state: unchanged
  - mode: unchanged
  - level: unchanged
  - connection: {biu: unchanged}
  - {dmi: {shown: ST01}, since: step 2, until: step 3}
  - {tiu: {emergency_brake: released}, until: step 4}
  - stm: {packets: [{packet: 136, M_BIEB_STATUS: 10b}]}
  - {stm: {packets: [{packet: 136, M_BISB_STATUS: 10b}]}, until: step 2}
  - {stm: {packets: [{packet: 136, M_BISB_STATUS: 00b}]}, since: step 3}
  - jru: {message: 2, L_TRAIN: train.L_TRAIN, V_MAXTRAIN: train.V_MAXTRAIN}
  - stm: {packets: [{packet: 175, L_TRAIN: train.L_TRAIN, V_MAXTRAIN: train.V_MAXTRAIN}]}
end:
  - stm_state: unchanged
  - mode: unchanged
  - level: unchanged
  - jru: {message: 2, L_TRAIN: train.L_TRAIN, V_MAXTRAIN: train.V_MAXTRAIN}
  - connection: {biu: unchanged}
  - tiu: {emergency_brake: applied, service_brake: unchanged}
  - stm: {function: biu, packets: [{packet: 136, M_BIEB_STATUS: 10b, M_BISB_STATUS: 00b}]}
  - train: {isolated_ntc: unchanged}
