# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 6e.2
title: A failed service brake is backed up by the emergency brake if the STM asks for it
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
          - {packet: 128, M_BIEB_CMD: 11b, M_BISB_CMD: 00b}
    expect:
      - tiu: {service_brake: applied, emergency_brake: released}
      - {dmi: {shown: ST01}, within: Ts3}
  - step: 2
    at: T0 + 5 s
    do: {train: {service_brake_failed: true}}
    expect: {tiu: {emergency_brake: applied}, within: Ts7}
    expect_still:
      dmi: {shown: ST01}
      since: step 2 + Ts8
      note: One symbol stands for both brakes, so it is there already and has to stay.
    expect_no: {tiu: {service_brake: released}}
always:
  - stm_state: unchanged
  - mode: unchanged
  - level: unchanged
  - connection: {biu: unchanged}
  - {dmi: {shown: ST01}, since: step 2}
  - {tiu: {service_brake: applied}, since: step 2}
  - {tiu: {emergency_brake: released}, until: step 2}
  - stm: {packets: [{packet: 136, M_BIEB_STATUS: 10b}]}
  - {stm: {packets: [{packet: 136, M_BISB_STATUS: 10b}]}, until: step 2}
  - jru: {message: 2, L_TRAIN: train.L_TRAIN, V_MAXTRAIN: train.V_MAXTRAIN}
  - stm: {packets: [{packet: 175, L_TRAIN: train.L_TRAIN, V_MAXTRAIN: train.V_MAXTRAIN}]}
end:
  - stm_state: unchanged
  - mode: unchanged
  - level: unchanged
  - speed: {speed_kmh: 0}
  - jru: {message: 2, L_TRAIN: train.L_TRAIN, V_MAXTRAIN: train.V_MAXTRAIN}
  - connection: {biu: unchanged}
  - tiu: {emergency_brake: applied, service_brake: applied}
  - stm: {function: biu, packets: [{packet: 136, M_BIEB_STATUS: 10b, M_BISB_STATUS: 00b}]}
  - train: {cab: unchanged, isolated_ntc: unchanged}
