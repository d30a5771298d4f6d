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
    note: Each value differs from its default. Distances are in metres, and fit any Q_SCALE that STM-178 may use.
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
            D_NVROLL: 30
            Q_NVSBTSMPERM: 0
            Q_NVEMRRLS: 1
            Q_NVGUIPERM: 1
            Q_NVSBFBPERM: 1
            Q_NVINHSMICPERM: 1
            V_NVALLOWOVTRP: 1
            V_NVSUPOVTRP: 5
            D_NVOVTRP: 150
            T_NVOVTRP: 45
            D_NVPOTRP: 120
            M_NVCONTACT: 1
            T_NVCONTACT: 90
            M_NVDERUN: 0
            D_NVSTFF: 900
            Q_NVDRIVER_ADHES: 1
            A_NVMAXREDADH1: 19
            A_NVMAXREDADH2: 15
            A_NVMAXREDADH3: 13
            Q_NVLOCACC: 10
            M_NVAVADH: 4
            M_NVEBCL: 7
            Q_NVKINT: 0
    expect:
      stm: &values
        function: control
        packets:
          - packet: 178
            V_NVSHUNT: 5
            V_NVSTFF: 7
            V_NVONSIGHT: 4
            V_NVLIMSUPERV: 18
            V_NVUNFIT: 16
            V_NVREL: 3
            D_NVROLL: 30
            Q_NVSBTSMPERM: 0
            Q_NVEMRRLS: 1
            Q_NVGUIPERM: 1
            Q_NVSBFBPERM: 1
            Q_NVINHSMICPERM: 1
            V_NVALLOWOVTRP: 1
            V_NVSUPOVTRP: 5
            D_NVOVTRP: 150
            T_NVOVTRP: 45
            D_NVPOTRP: 120
            M_NVCONTACT: 1
            T_NVCONTACT: 90
            M_NVDERUN: 0
            D_NVSTFF: 900
            Q_NVDRIVER_ADHES: 1
            A_NVMAXREDADH1: 19
            A_NVMAXREDADH2: 15
            A_NVMAXREDADH3: 13
            Q_NVLOCACC: 10
            M_NVAVADH: 4
            M_NVEBCL: 7
            Q_NVKINT: 0
      within: Ts16
  - step: 2
    at: T0 + 5 s
    do: {enter: {slippery: true}}
    expect:
      stm: {function: control, packets: [{packet: 177, M_ADHESION: 0, NID_OPERATIONAL_STM: 0x5678FFFF}]}
      capture: m2
  - step: 3
    at: T0 + 10 s
    do: {enter: {running_number: 43218765}}
    expect:
      stm:
        function: control
        packets: [{packet: 177, M_ADHESION: 0, NID_OPERATIONAL_STM: {not: m2.NID_OPERATIONAL_STM, is: 0x43218765}}]
always:
  - stm_state: unchanged
  - mode: unchanged
  - level: unchanged
  - {stm: *values, since: step 2}
  - {stm: {packets: [{packet: 177, M_ADHESION: 1}]}, until: step 2}
  - {stm: {packets: [{packet: 177, M_ADHESION: 0}]}, since: step 3}
  - jru: {message: 2, L_TRAIN: train.L_TRAIN, V_MAXTRAIN: train.V_MAXTRAIN}
  - stm: {packets: [{packet: 175, L_TRAIN: train.L_TRAIN, V_MAXTRAIN: train.V_MAXTRAIN}]}
end:
  - stm_state: unchanged
  - mode: unchanged
  - level: unchanged
  - speed: {speed_kmh: {min: 35, max: 45}}
  - jru: {message: 2, L_TRAIN: train.L_TRAIN, V_MAXTRAIN: train.V_MAXTRAIN}
  - train: {isolated_ntc: unchanged}
