id: "4080424.9"
title: A mode profile from a balise is rejected outside level 1 with no order to level 1
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 4.8.3.1.1
  - SUBSET-026 4.8.4.2
  - SUBSET-026 4.8.4.2 [2]
  - SUBSET-026 7.4.2.3
  - SUBSET-026 7.4.2.26
combinations: {L0: [SB], LNTC: [SB], L2: [SB, SR, FS, OS, LS], L3: [SB, SR, FS, OS, LS]}
alternatives: {profile: [OS, LS, SH]}
exclude: [{mode: OS, profile: OS}, {mode: LS, profile: LS}]
start: {check: {level_order: none}}
steps:
  - {step: 1, do: {balise: {count: 1, packets: [12, 21, 27, {packet: 80, M_MAMODE: $profile}]}}}
  - {step: 2, expect: {jru: {message: 6}}}
  - {step: 3, do: {balise: {count: 1, packets: [{packet: 41, D_LEVELTR: 0, M_LEVELTR: 2}]}}}
  - {step: 4, expect: {jru: {message: 6}}}
  - {step: 5, expect: {dmi: {shown: LE03}}}
  - {step: 6, expect: {jru: {message: 21, symbols: {LE03: 1}}}}
  - {step: 7, when: {level: LNTC}, do: {acknowledge: LE11}}
  - step: 7
    do: {drive: {to: ack_area}}
    expect_no:
      - {dmi: {shown: [MO02, MO08, MO22]}, since: start}
      - {mode: $profile, since: start}
never:
  - {tiu: {service_brake: applied}}
  - {tiu: {emergency_brake: applied}}
  - {dmi: {shown: [MO08, MO02, MO22]}}
  - {jru: {message: 21, symbols: {MO08: 1, MO02: 1, MO22: 1}}}
always:
  - {mode: $mode}
  - {level: $level, until: step 3}
end:
  - {mode: unchanged}
  - {level: L1}
control:
  - note: In level 1, the same telegram is accepted.
    do: [{resend: 1}, {drive: {to: ack_area}}]
    expect: {dmi: {shown: ack $profile}}
