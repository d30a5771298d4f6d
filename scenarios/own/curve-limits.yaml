# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.curve-limits
title: Towards an end of authority, each supervision limit comes at its place
source: own
requirements: [SUBSET-026 3.13.9.3, SUBSET-026 3.13.10.4.10, ERA_ERTMS_015560 7.4.3.3, ERA_ERTMS_015560 7.4.4.3]
note: >-
  Worked out in curves.md, "Scenarios". At 72 km/h ± 2 % the EBI lies 388 to 417 m before the supervised location;
  W, P and I lie 2 s, 4 s and 9 to 9.12 s before that. SRS 3.6.0 moves I by 4 s more.
combinations: {L1: FS}
alternatives: {limit: [indication, permitted, warning, intervention]}
start: {national_values: {Q_NVINHSMICPERM: 1, Q_NVSBTSMPERM: 0}}
steps:
  - {step: 1, do: {drive: {speed: 72 km/h, acceleration: 2 m/s2, reach: true}}, wait: 3 s}
  - step: 2
    do: {balise: {packets: [{packet: 12, L_ENDSECTION: 800 m}, 21, 27]}}
  - step: 3
    when: {limit: indication, srs: 3.4.0}
    do: {drive: {to: eoa - 603 m, front: max_safe}}
    expect:
      - {speed: {status: indication, permitted_kmh: {min: 70, max: 100}, target_kmh: 0}, within: 3.5 s}
      - {jru: {message: 20, M_SDMSUPSTAT: 1, V_TARGET: 0, D_TARGET: {min: 525, max: 610}}, within: 3.5 s}
  - step: 3
    when: {limit: indication, srs: 3.6.0}
    do: {drive: {to: eoa - 685 m, front: max_safe}}
    expect: {speed: {status: indication, target_kmh: 0}, within: 7.7 s}
  - step: 3
    when: {limit: permitted}
    do: {drive: {to: eoa - 498 m, front: max_safe}}
    expect:
      - speed:
          status: overspeed
          permitted_kmh: {min: 65, max: 74}
          sbi_kmh: {min: 72, max: 83}
          target_distance_m: {min: 425, max: 505}
        within: 3.2 s
      - {speed: {sound_overspeed: true}, within: 3.2 s}
      - {jru: {message: 22, DMI_SOUND_STATUS: [2, 3]}, within: 3.2 s}
  - step: 3
    when: {limit: warning}
    do: {drive: {to: eoa - 457 m, front: max_safe}}
    expect:
      - {speed: {status: warning}, within: 3.1 s}
      - {speed: {sound_warning: true}, within: 3.1 s}
      - {jru: {message: 22, DMI_SOUND_STATUS: {min: 4}}, within: 3.1 s}
  - step: 3
    when: {limit: intervention}
    do: {drive: {to: eoa - 417 m, front: max_safe}}
    expect:
      - {tiu: {emergency_brake: applied}, within: 3 s}
      - {speed: {status: intervention}, within: 3 s}
