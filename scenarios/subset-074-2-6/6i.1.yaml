# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 6i.1
title: Packet 44 from a balise reaches the STM with the odometer reading of that balise
source: SUBSET-074-2-6
requirements:
  - SUBSET-035 10.11.1.1
  - SUBSET-035 10.11.1.2
  - SUBSET-035 10.11.1.3
  - SUBSET-026 3.6.3.1.4.1
  - SUBSET-026 3.15.6.5
  - SUBSET-026 7.4.2.11
combinations: {LNTC: SN}
start:
  stm: DA
  speed: 100 km/h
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
    at: T0 + 0.5 s
    do:
      balise:
        count: 1
        packets:
          - packet: 44
            Q_DIR: 00b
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
            D_ESTODO_BG: {min: m1.D_EST}
            N_LITER: 22
            M_DATA: [44, 1, 96, 102, X, 16, ETCS airgap data]
      capture: m2
  - step: 3
    at: T0 + 2 s
    expect:
      stm: {function: odometer, NID_STM: 255, packets: [{packet: 8, D_EST: {min: m2.D_ESTODO_BG}}]}
      first: true
      within: 3 s
never:
  - {stm: {packets: [45]}, until: step 2}
always:
  - stm_state: unchanged
  - mode: unchanged
  - level: unchanged
  - stm: *forwarded
  - stm: {packets: [{packet: 45, D_ESTODO_BG: m2.D_ESTODO_BG}]}
end:
  - stm_state: unchanged
  - mode: unchanged
  - level: unchanged
  - speed: {speed_kmh: {min: 95, max: 105}}
  - train: unchanged
