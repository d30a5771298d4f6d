# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.release-speed
title: Close to the end of authority only the release speed is supervised, with no margin
source: own
requirements: [SUBSET-026 3.13.9.4, SUBSET-026 3.13.10.5]
note: >-
  For 25 km/h, monitoring starts at the EBI, 74 m before the supervised location. With the danger point 200 m beyond
  the end, the calculated speed is 31.7 to 37.4 km/h ± 1, for any antenna and odometer, and its monitoring starts
  at the SBD, 32 to 54 m before the end.
combinations: {L1: SR}
alternatives: {release: [given, national, calculated]}
start:
  - national_values: {Q_NVINHSMICPERM: 1, Q_NVSBTSMPERM: 0}
  - {when: {release: national}, national_values: {V_NVREL: 25 km/h}}
steps:
  - step: 1
    do:
      balise:
        packets:
          - {when: {release: given}, packet: 12, L_ENDSECTION: 150 m, V_RELEASEDP: 25 km/h}
          - {when: {release: national}, packet: 12, L_ENDSECTION: 150 m, V_RELEASEDP: 127}
          - {when: {release: calculated}, packet: 12, L_ENDSECTION: 300 m, D_DP: 200 m, V_RELEASEDP: 126}
          - 21
          - 27
    expect: {mode: FS}
  - step: 2
    unless: {release: calculated}
    do: {drive: {to: eoa - 74 m, front: max_safe, speed: 22 km/h}}
    expect:
      - speed: {monitoring: release, status: indication, release_kmh: 25}
      - jru: {message: 20, M_SDMSUPSTAT: 1, V_RELEASE: 25}
    expect_no: {tiu: {service_brake: applied, emergency_brake: applied}}
  - step: 2
    when: {release: calculated}
    do: {drive: {to: eoa - 54 m, front: estimated, speed: 22 km/h}}
    expect: {speed: {monitoring: release, status: indication, release_kmh: {min: 30, max: 39}}, within: 5.2 s}
    expect_no: {tiu: {service_brake: applied, emergency_brake: applied}}
  - step: 3
    unless: {release: calculated}
    do: {drive: {speed: 27 km/h}}
    expect: {tiu: {emergency_brake: applied}, within: 2.5 s}
  - step: 4
    unless: {release: calculated}
    do: {drive: stop}
    expect: {tiu: {emergency_brake: released}}
