# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 6d.1
title: An STM's juridical data reaches the recorder
source: SUBSET-074-2-6
requirements: [SUBSET-035 5.2.6.1, SUBSET-035 14.1.1.1]
combinations: {LNTC: SN}
start:
  stm: DA
  check:
    - connection: {jd: established}
    - train: {isolated_ntc: []}
    - {jru: {message: 2}, capture: train, note: Train data has been validated.}
steps:
  - step: 1
    do:
      stm:
        function: jd
        packets:
          - {packet: 15, NID_STMSTATE: DA}
          - {packet: 161, T_JD: 1234, M_DATA: STM Juridical Data}
    expect:
      jru: &recorded
        message: 14
        M_VERSION: [0100000b, 0100001b]
        M_LEVEL: LNTC
        M_MODE: SN
        NID_STMX: X
        NID_STMEVENT: 2
        NID_STMPACKET: 161
        L_STMPACKET: 205
        packets: [{packet: 161, T_JD: 1234, N_LITER: 18, M_DATA: STM Juridical Data}]
      first: true
      within: Ts2
always:
  - stm_state: unchanged
  - mode: unchanged
  - level: unchanged
  - connection: {jd: unchanged}
  - jru: *recorded
  - jru: {message: 14, packets: [161], M_VERSION: 0100000b}
    when: {srs: 3.4.0}
    note: The document prints version 2.0. A device of SRS 3.6.0 operates 2.1 (3.17.2.1.1 there).
  - jru: {message: 2, L_TRAIN: train.L_TRAIN, V_MAXTRAIN: train.V_MAXTRAIN}
  - stm: {packets: [{packet: 175, L_TRAIN: train.L_TRAIN, V_MAXTRAIN: train.V_MAXTRAIN}]}
end:
  - stm_state: unchanged
  - mode: unchanged
  - level: unchanged
  - jru: {message: 2, L_TRAIN: train.L_TRAIN, V_MAXTRAIN: train.V_MAXTRAIN}
  - connection: {jd: unchanged}
  - train: {isolated_ntc: unchanged}
