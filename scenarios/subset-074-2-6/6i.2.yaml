# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 6i.2
title: Packet 44 from the RBC reaches the STM with the odometer reading of the LRBG
source: SUBSET-074-2-6
note: >-
  The document counts 21 bytes in STM-45 and lists 22, and ends its radio messages with a packet 255 that they do
  not have. T1 is taken at the balise group; no later step comes before the position report.
requirements:
  - SUBSET-035 10.11.1.1
  - SUBSET-035 10.11.1.2
  - SUBSET-035 10.11.1.3
  - SUBSET-026 3.15.6.5
  - SUBSET-026 7.4.2.11
combinations: {LNTC: SN}
start:
  stm: DA
  session: established
  speed: 100 km/h
  do: {radio: {message: 24, M_ACK: 0, packets: [{packet: 58, Q_DIR: 10b, M_LOC: 001b}]}}
  check:
    - speed: {speed_kmh: {min: 95, max: 105}}
    - train: {traction: true, direction: forward, cab: a, isolated_ntc: []}
steps:
  - step: 1
    expect:
      stm: {function: odometer, NID_STM: 255, packets: [8]}
      first: true
      within: 3 s
      capture: m1
  - step: 2
    at: T0 + 2 s
    do: {balise: {count: 2, NID_C: 352, NID_BG: 600, Q_LINK: 1}}
    mark: T1
    expect:
      radio:
        message: 136
        packets:
          - packet: 0
            Q_SCALE: 1
            NID_LRBG: 5767768  # NID_C 352, NID_BG 600
            Q_DIRLRBG: 1
            Q_DLRBG: 1
            Q_LENGTH: 0
            V_TRAIN: {min: 15, max: 25}
            Q_DIRTRAIN: 1
            M_MODE: SN
            M_LEVEL: LNTC
            NID_NTC: X
      within: Ts17
  - step: 3
    at: T1 + 0.5 s
    expect:
      stm: {function: odometer, NID_STM: 255, packets: [8]}
      first: true
      within: 3 s
      capture: m2
  - step: 4
    at: T1 + 10 s
    do:
      radio:
        message: 24
        M_ACK: 0
        NID_LRBG: 5767768
        packets:
          - packet: 44
            Q_DIR: 10b
            NID_XUSER: 102
            NID_NTC: X
            bits: >-  # The count 16, and "ETCS airgap data".
              00010000 01000101 01010100 01000011 01010011 00100000 01100001 01101001 01110010
              01100111 01100001 01110000 00100000 01100100 01100001 01110100 01100001
    expect:
      stm: &forwarded
        function: control
        packets:
          - packet: 45
            D_ESTODO_BG: {min: m1.D_EST, max: m2.D_EST}
            N_LITER: 22
            M_DATA: [44, 129, 96, 102, X, 16, ETCS airgap data]
never:
  - {stm: {packets: [45]}, until: step 4}
always:
  - stm_state: unchanged
  - mode: unchanged
  - level: unchanged
  - stm: *forwarded
end:
  - stm_state: unchanged
  - mode: unchanged
  - level: unchanged
  - train: {isolated_ntc: unchanged}
