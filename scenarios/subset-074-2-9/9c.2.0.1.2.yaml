# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 9c.2.0.1.2
title: The failure of an STM in DE is shown and recorded, and brings no brake
source: SUBSET-074-2-9
note: The clauses are those of baseline 2, as the document cites them.
requirements:
  - SUBSET-035 7.4.1.2.2
  - SUBSET-035 7.4.1.2.3
  - SUBSET-035 7.4.1.3.5
  - SUBSET-035 7.4.1.3.6
  - SUBSET-035 7.4.1.6.1
  - SUBSET-035 4.2.1.3
combinations: {L1: FS}
start:
  stm: DE
  check:
    - connection: {control: established}
    - stm: {function: odometer, packets: [8]}
    - {jru: {message: 2}, capture: train, note: Train data has been validated.}
    - train: {sleeping: false}
    - tiu: {service_brake: released, emergency_brake: released}
    - dmi: {no_message: ntc_failed, hidden: ST02}
steps:
  - step: 1
    do: {stm_order: {fail: true}}
    expect:
      - jru: {message: 14, NID_STMX: X, NID_STMEVENT: 2, packets: [{packet: 15, NID_STMSTATE: FA}]}
      - dmi: {message: ntc_failed}
    expect_no: {tiu: {service_brake: applied, emergency_brake: applied}}
  - step: 1
    note: The other STMs still need the odometer.
    wait: 3 s
    expect: {stm: {function: odometer, packets: [8]}, within: 3 s}
never:
  - tiu: {service_brake: applied, emergency_brake: applied}
  - {dmi: {shown: ST02}, note: Slippery rail.}
  - jru: {message: 21, symbols: {ST02: 1}}
  - {jru: {message: 24, M_ADHESION: 0}, when: {srs: 3.4.0}}
  - {jru: {message: 11, M_DRIVERACTIONS: 32}, when: {srs: 3.6.0}}
always:
  - mode: unchanged
  - level: unchanged
  - tiu: unchanged
  - connection: {control: unchanged, tiu: unchanged, biu: unchanged, jd: unchanged}
  - jru: {message: 2, L_TRAIN: train.L_TRAIN, V_MAXTRAIN: train.V_MAXTRAIN}
  - stm: {packets: [{packet: 175, L_TRAIN: train.L_TRAIN, V_MAXTRAIN: train.V_MAXTRAIN}]}
  - stm: &additional_data
      packets: [{packet: 177, M_ADHESION: 1, NID_OPERATIONAL_STM: 0x5678FFFF}]
  - stm: &national_values
      packets:
        - {packet: 178, V_NVSHUNT: 6, V_NVSTFF: 8, V_NVONSIGHT: 6, V_NVLIMSUPERV: 20, V_NVUNFIT: 20, V_NVREL: 8}
        - {packet: 178, D_NVROLL: 2, D_NVOVTRP: 200, D_NVPOTRP: 200, D_NVSTFF: 32767, Q_NVLOCACC: 12}
        - {packet: 178, V_NVALLOWOVTRP: 0, V_NVSUPOVTRP: 6, T_NVOVTRP: 60, M_NVCONTACT: 2, T_NVCONTACT: 255}
        - {packet: 178, Q_NVSBTSMPERM: 1, Q_NVEMRRLS: 0, Q_NVGUIPERM: 0, Q_NVSBFBPERM: 0, Q_NVINHSMICPERM: 0}
        - {packet: 178, A_NVMAXREDADH1: 20, A_NVMAXREDADH2: 14, A_NVMAXREDADH3: 14, M_NVAVADH: 0, M_NVEBCL: 9}
        - {packet: 178, M_NVDERUN: 1, Q_NVDRIVER_ADHES: 0, Q_NVKINT: 0}
end:
  - speed: {speed_kmh: 0}
  - stm_state: FA
  - mode: unchanged
  - level: unchanged
  - connection: {control: unchanged, tiu: unchanged, biu: unchanged, jd: unchanged}
  - jru: {message: 2, L_TRAIN: train.L_TRAIN, V_MAXTRAIN: train.V_MAXTRAIN}
  - train: unchanged
  - tiu: unchanged
  - not_observable: reference time and the DMI connection unchanged
control:
  - note: An STM that restarts is given the additional data and national values (SUBSET-035 10.4.1.8, 10.4.1.9).
    do:
      - power: {device: stm, on: false}
      - stm_order: {hold_in: 2}
      - power: {device: stm, on: true}
    expect:
      - {stm: *additional_data, within: 20 s}
      - {stm: *national_values, within: 20 s}
