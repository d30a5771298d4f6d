# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 6h.1
title: New national values, adhesion and running number are passed on to the STM
source: SUBSET-074-2-6
requirements: [SUBSET-035 10.4.1.6, SUBSET-035 10.4.1.8 b, SUBSET-035 10.4.1.9 b]
combinations: {LNTC: SN}
start:
  stm: DA
  speed: 40 km/h
  check:
    - {speed: {speed_kmh: {min: 35, max: 45}}}
    - train: {isolated_ntc: []}
    - {jru: {message: 2}, capture: train, note: Train data has been validated.}
steps:
  - step: 1
    do:
      balise:
        count: 1
        Q_LINK: 0
        packets:
          - packet: 3
            Q_DIR: 10b
            D_VALIDNV: now
            V_NVSHUNT: 5
            V_NVSTFF: 7
            V_NVONSIGHT: 4
            V_NVLIMSUPERV: 18
            V_NVUNFIT: 16
            V_NVREL: 3
            D_NVROLL: 3
            V_NVALLOWOVTRP: 1
            V_NVSUPOVTRP: 5
            D_NVOVTRP: 150
            T_NVOVTRP: 45
            D_NVPOTRP: 120
            M_NVCONTACT: 1
            T_NVCONTACT: 90
            D_NVSTFF: 900
            Q_NVDRIVER_ADHES: 1
            Q_NVKINT: 0
    expect:
      stm:
        function: control
        packets:
          - packet: 178
            V_NVSHUNT: 5
            V_NVSTFF: 7
            V_NVONSIGHT: 4
            V_NVLIMSUPERV: 18
            V_NVUNFIT: 16
            V_NVREL: 3
            D_NVROLL: 3
            V_NVALLOWOVTRP: 1
            V_NVSUPOVTRP: 5
            D_NVOVTRP: 150
            T_NVOVTRP: 45
            D_NVPOTRP: 120
            M_NVCONTACT: 1
            T_NVCONTACT: 90
            D_NVSTFF: 900
            Q_NVDRIVER_ADHES: 1
            Q_NVKINT: 0
      within: Ts16
  - step: 2
    at: T0 + 5 s
    do: {enter: {slippery: true}}
    expect:
      stm: {function: control, packets: [{packet: 177, M_ADHESION: 0}]}
      capture: m2
  - step: 3
    at: T0 + 10 s
    do: {enter: {running_number: 43218765}}
    expect:
      stm:
        function: control
        packets: [{packet: 177, M_ADHESION: 0, NID_OPERATIONAL_STM: {not: m2.NID_OPERATIONAL_STM, is: 0x43218765}}]
end:
  - stm_state: unchanged
  - mode: unchanged
  - level: unchanged
  - speed: {speed_kmh: {min: 35, max: 45}}
  - jru: {message: 2, L_TRAIN: train.L_TRAIN, V_MAXTRAIN: train.V_MAXTRAIN}
  - train: {isolated_ntc: unchanged}
