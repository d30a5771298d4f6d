id: "4080424.12"
title: A mode profile from a balise waits for the announced change to level 1
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 4.8.3.1.1
  - SUBSET-026 4.8.4.2
  - SUBSET-026 4.8.4.2 [2]
  - SUBSET-026 4.8.4.2 [4]
  - SUBSET-026 7.4.2.3
  - SUBSET-026 7.4.2.26
combinations: {L0: [UN, SB], L2: [SB, SR, FS, OS, LS], L3: [SB, SR, FS, OS, LS], LNTC: [SB, SN]}
alternatives: {profile: [OS, LS, SH]}
exclude: [{mode: OS, profile: OS}, {mode: LS, profile: LS}]
start:
  level_order: {to: L1, window: 30 m}
  check: {jru: {message: 2}, note: Train data was validated.}
steps:
  - {step: 1, do: {balise: {count: 1, packets: [12, 21, 27, {packet: 80, M_MAMODE: $profile}]}}}
  - {step: 2, expect: {jru: {message: 6}}}
  - step: 3
    when: {level: LNTC}
    do: [{drive: {to: window}}, {acknowledge: ack L1, unless: {srs: 3.6.0, mode: SB}}]
    expect_no: {dmi: {shown: ack L1}, for: 2 s, when: {srs: 3.6.0, mode: SB}}
  - step: 3
    do: {drive: {to: border}}
    expect: {dmi: {shown: LE03}}
    mark: border
  - {step: 4, expect: {jru: {message: 21, symbols: {LE03: 1}}}}
  - step: 5
    when: {srs: 3.6.0, level: LNTC, mode: SB}
    note: SB has asked only at the border (SUBSET-026 v3.6.0 5.10.4.1.2).
    do: {acknowledge: ack L1}
  - step: 5
    note: The change of mode (feature 4060300), by way of the acknowledgement area.
    do: {drive: {to: ack_area}}
    expect:
      - {dmi: {shown: ack $profile}}
      - {jru: {message: 21, symbols: {ack $profile: 1}}}
    mark: in_area
  - step: 5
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
  - {dmi: {shown: ack $profile}, until: in_area}
  - {mode: $profile, until: acknowledged}
always:
  - {mode: $mode, until: border}
  - {level: $level, until: border}
end:
  - {mode: $profile}
  - {level: L1}
