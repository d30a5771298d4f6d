id: "4080424.1"
title: A mode profile from the RBC is accepted
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 3.6.2.2.2 c
  - SUBSET-026 3.6.3.2.4
  - SUBSET-026 4.8.3.1.1
  - SUBSET-026 4.8.4.2
  - SUBSET-026 4.8.4.2 [2]
  - SUBSET-026 8.7.2
  - SUBSET-026 7.4.2.26
  - SUBSET-026 4.8.4.2 [1]
combinations: {L2: [SB, FS, SR, OS, PT, LS], L3: [SB, FS, SR, OS, PT, LS]}
alternatives: {profile: [OS, LS, SH]}
exclude: [{mode: OS, profile: OS}, {mode: LS, profile: LS}]
start: {session: established}
steps:
  - {step: 1, do: {radio: {message: 3, packets: [15, 21, 27, {packet: 80, M_MAMODE: $profile}]}}}
  - {step: 2, expect: {jru: {message: 9, carries: {message: 3}}}}
  - step: 3
    note: The change of mode (feature 4060300), by way of the acknowledgement area.
    do: {drive: {to: ack_area}}
    expect:
      - {dmi: {shown: ack $profile}}
      - {jru: {message: 21, symbols: {ack $profile: 1}}}
    mark: in_area
  - step: 3
    do: {acknowledge: ack $profile}
    expect:
      - {mode: $profile}
      - {jru: {message: 1, M_MODE: $profile}}
      - {dmi: {hidden: ack $profile}}
    mark: acknowledged
never:
  - {tiu: {service_brake: applied}}
  - {tiu: {emergency_brake: applied}}
  - {dmi: {shown: [MO02, MO22]}, when: {profile: OS}}
  - {dmi: {shown: [MO08, MO02]}, when: {profile: LS}}
  - {dmi: {shown: [MO08, MO22]}, when: {profile: SH}}
  - {mode: OS, when: {profile: [LS, SH]}, unless: {mode: OS}}
  - {mode: SH, when: {profile: [OS, LS]}}
  - {mode: LS, when: {profile: [OS, SH]}, unless: {mode: LS}}
  - {dmi: {shown: ack $profile}, until: in_area, unless: {mode: PT}}
  - {mode: $profile, until: acknowledged}
always:
  - {level: $level}
  - {session: established}
end:
  - {mode: $profile}
  - {level: $level}
  - {session: established}
