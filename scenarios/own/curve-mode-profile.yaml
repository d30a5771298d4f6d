# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.curve-mode-profile
title: Until its mode is entered, the start of a mode profile is supervised as an end of authority
source: own
requirements: [SUBSET-026 5.7.3.4, SUBSET-026 5.9.3.5, SUBSET-026 5.19.3.5]
note: >-
  At 72 km/h ± 2 %: as the supervised location (Q_MAMODE = 1) the start has its EBI 388 to 417 m before it. As the
  end of authority alone it has only SBI1, 176 to 192 m before it, where the emergency brake stands in.
combinations: {L1: FS}
alternatives: {profile: [OS, SH, LS]}
start: {national_values: {Q_NVINHSMICPERM: 1, Q_NVSBTSMPERM: 0}}
steps:
  - step: 1
    do: [{train: {emergency_brake_mm_s2: 2000}}, {drive: {speed: 72 km/h, acceleration: 2 m/s2, reach: true}}]
    wait: 3 s
  - step: 2
    do:
      balise:
        packets:
          - 12
          - 21
          - 27
          - {unless: {profile: LS}, packet: 80, M_MAMODE: $profile, D_MAMODE: 560 m, L_ACKMAMODE: 0, Q_MAMODE: 1}
          - {when: {profile: LS}, packet: 80, M_MAMODE: LS, D_MAMODE: 520 m, L_ACKMAMODE: 0, Q_MAMODE: 0}
  - step: 3
    unless: {profile: LS}
    do: {drive: {to: profile - 417 m}}
    expect: {tiu: {emergency_brake: applied}, within: 3 s}
  - step: 3
    when: {profile: LS}
    do: {drive: {to: profile - 192 m, front: estimated}}
    expect: {tiu: {emergency_brake: applied}, within: 2.4 s}
end: {mode: FS}
