id: "4080424.13"
title: A mode profile from the RBC waits for the announced change to level 2 or 3
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 4.8.3.1.1
  - SUBSET-026 4.8.4.2
  - SUBSET-026 4.8.4.2 [2]
  - SUBSET-026 4.8.4.2 [4]
  - SUBSET-026 7.4.2.4
  - SUBSET-026 7.4.2.26
combinations: {L0: [UN, SB], L1: [FS, OS, LS, SR, SB], LNTC: [SB, SN]}
alternatives: {to: [L2, L3], profile: [OS, LS, SH]}
exclude: [{mode: OS, profile: OS}, {mode: LS, profile: LS}]
start:
  session: established
  level_order: {to: $to, window: 30 m}
  check: {jru: {message: 2}, note: Train data was validated.}
steps:
  - {step: 1, do: {radio: {message: 3, packets: [15, 21, 27, {packet: 80, M_MAMODE: $profile}]}}}
  - {step: 2, expect: {jru: {message: 9, carries: {message: 3}}}}
  - step: 3
    when: {level: LNTC}
    do: [{drive: {to: window}}, {acknowledge: ack $to, unless: {srs: 3.6.0, mode: SB}}]
    expect_no: {dmi: {shown: ack $to}, for: 2 s, when: {srs: 3.6.0, mode: SB}}
  - {step: 3, do: {drive: {to: border}}, mark: border}
  - {step: 3, when: {to: L2}, expect: {dmi: {shown: LE04}}}
  - {step: 3, when: {to: L3}, expect_no: {dmi: {shown: LE04}, since: start, until: border + 1.5 s}}
  - {step: 4, when: {to: L2}, expect: {jru: {message: 21, symbols: {LE04: 1}}}}
  - {step: 4, when: {to: L3}, expect_no: {jru: {message: 21, symbols: {LE04: 1}}, since: start, until: border + 1.5 s}}
  - {step: 5, when: {to: L3}, expect: {dmi: {shown: LE05}}}
  - {step: 5, when: {to: L2}, expect_no: {dmi: {shown: LE05}, since: start, until: border + 1.5 s}}
  - {step: 6, when: {to: L3}, expect: {jru: {message: 21, symbols: {LE05: 1}}}}
  - {step: 6, when: {to: L2}, expect_no: {jru: {message: 21, symbols: {LE05: 1}}, since: start, until: border + 1.5 s}}
  - step: 7
    when: {srs: 3.6.0, level: LNTC, mode: SB}
    note: SB has asked only at the border (SUBSET-026 v3.6.0 5.10.4.1.2).
    do: {acknowledge: ack $to}
  - step: 7
    note: The change of mode (feature 4060300), by way of the acknowledgement area.
    do: {drive: {to: ack_area}}
    expect:
      - {dmi: {shown: ack $profile}}
      - {jru: {message: 21, symbols: {ack $profile: 1}}}
    mark: in_area
  - step: 7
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
  - {level: $to}
