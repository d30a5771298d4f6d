# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.curve-pre-indication
title: The target is first shown at a place that follows from the line speed, not from the train's
source: own
requirements: [SUBSET-026 3.13.9.5, SUBSET-026 3.13.10.4.8, SUBSET-026 3.13.10.6.1, ERA_ERTMS_015560 7.3.1.2]
note: >-
  At 80 km/h the EBI lies 483 m before the supervised location, and the pre-indication 16 to 16.12 s before that:
  838 to 841 m. SRS 3.6.0 has no pre-indication, so there the target need only be shown by the indication limit.
combinations: {L1: SR}
start: {national_values: {Q_NVINHSMICPERM: 1, Q_NVSBTSMPERM: 0}}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 12, L_ENDSECTION: 1050 m}, 21, {packet: 27, V_STATIC: 80 km/h}]}}
    expect: [{mode: FS}, {speed: {permitted_kmh: 80, monitoring: ceiling}}]
  - {step: 2, do: {drive: {speed: 45 km/h, reach: true}}}
  - step: 3
    when: {srs: 3.4.0}
    do: {drive: {to: eoa - 841 m, front: max_safe}}
    expect:
      - {speed: {monitoring: pre_indication, target_kmh: 0, target_distance_m: {min: 810, max: 850}}, within: 1.8 s}
      - {speed: {sound_info: true}, within: 1.8 s}
      - {jru: {message: 20, M_SDMTYPE: 1, V_PERM: 80, V_TARGET: 0, V_RELEASE: 40}, within: 1.8 s}
      - {jru: {message: 22, DMI_SOUND_STATUS: 1}, within: 1.8 s}
  - step: 3
    when: {srs: 3.6.0}
    do: {drive: {to: eoa - 841 m, front: max_safe}}
    expect: {speed: {target_kmh: 0}, within: 45 s}
