# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.curve-conditions
title: A descent, slippery rail, national factors, a weak train and a doubtful position each bring the brake earlier
source: own
requirements:
  [SUBSET-026 3.13.3, SUBSET-026 3.13.4, SUBSET-026 3.13.5.3, SUBSET-026 3.13.6.2, SUBSET-026 3.13.10.4.10]
note: >-
  The EBI at 72 km/h ± 2 %, in metres before the supervised location; with none of these it is 388 to 417.
  A descent of 20 per mille, with a rotating mass of 0 to 15 %: 481 to 538.
  At most 0.4 m/s² on slippery rail: 588 to 633.
  Kv 0.5, Kr 0.8 and Kt 1.5: 588 to 632.
  A freight train in G, of 600 m and 60 % (0.526 m/s², 13.8 s): 877 to 938.
combinations: {L1: FS}
alternatives: {condition: [descent, slippery, factors, freight, doubt]}
start:
  - national_values: {Q_NVINHSMICPERM: 1, Q_NVSBTSMPERM: 0, A_NVMAXREDADH1: 8, A_NVMAXREDADH2: 8}
  - {when: {condition: doubt}, national_values: {Q_NVLOCACC: 63}}
  - when: {condition: freight}
    mode: SR
    do:
      - enter: {train_data: {length_m: 600, max_speed_kmh: 90, brake_percentage: 60, nc_train: 2}}
      - balise: {packets: [12, 21, 27]}
steps:
  - {step: 1, do: {drive: {speed: 72 km/h, reach: true}}, wait: 3 s}
  - step: 2
    do:
      - when: {condition: descent}
        balise: {packets: [{packet: 12, L_ENDSECTION: 680 m}, {packet: 21, Q_GDIR: 0, G_A: 20}, 27]}
      - when: {condition: slippery}
        balise:
          packets:
            - {packet: 12, L_ENDSECTION: 780 m}
            - 21
            - 27
            - {packet: 71, D_ADHESION: 0, L_ADHESION: 2000 m, M_ADHESION: 0}
      - when: {condition: factors}
        balise:
          packets:
            - packet: 3
              Q_NVINHSMICPERM: 1
              Q_NVSBTSMPERM: 0
              Q_NVKINT: 1
              kv_sets:
                - {Q_NVKVINTSET: 1, A_NVP12: 24, A_NVP23: 28, V_NVKVINT: 0, M_NVKVINT: 25, M_NVKVINT_2: 45}
                - {Q_NVKVINTSET: 0, V_NVKVINT: 0, M_NVKVINT: 45}
              kr_steps: [{L_NVKRINT: 0, M_NVKRINT: 16}, {L_NVKRINT: 7, M_NVKRINT: 22}]
              M_NVKTINT: 30
            - {packet: 12, L_ENDSECTION: 780 m}
            - 21
            - 27
      - when: {condition: freight}
        balise: {packets: [{packet: 12, L_ENDSECTION: 1080 m}, 21, 27]}
      - when: {condition: doubt}
        balise: {packets: [{packet: 12, L_ENDSECTION: 600 m}, 21, 27]}
  - step: 3
    when: {condition: descent}
    do: {drive: {to: eoa - 538 m, front: max_safe}}
    expect: {tiu: {emergency_brake: applied}, within: 4.4 s}
  - step: 3
    when: {condition: [slippery, factors]}
    do: {drive: {to: eoa - 633 m, front: max_safe}}
    expect: {tiu: {emergency_brake: applied}, within: 3.8 s}
  - step: 3
    when: {condition: freight}
    do: {drive: {to: eoa - 938 m, front: max_safe}}
    expect: {tiu: {emergency_brake: applied}, within: 4.6 s}
  - step: 3
    when: {condition: doubt}
    do: {drive: {to: eoa - 417 m, front: max_safe}}
    expect: {tiu: {emergency_brake: applied}, within: 3 s}
