id: "4080424.3"
title: A mode profile from the RBC is rejected while an emergency stop is in force
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 3.6.2.2.2 c
  - SUBSET-026 3.6.3.2.4
  - SUBSET-026 4.8.3.1.1
  - SUBSET-026 4.8.3.1.1 [5]
  - SUBSET-026 4.8.4.2
  - SUBSET-026 4.8.4.2 [2]
  - SUBSET-026 8.7.2
  - SUBSET-026 7.4.2.26
combinations: {L2: [FS, OS, PT, LS], L3: [FS, OS, PT, LS]}
alternatives: {profile: [OS, LS, SH]}
exclude: [{mode: OS, profile: OS}, {mode: LS, profile: LS}]
start:
  - {session: established}
  - {when: {mode: PT}, mode: FS}
steps:
  - step: 1
    do: {radio: {message: 15, D_EMERGENCYSTOP: 600 m ahead}}
    instead:
      - when: {mode: PT}
        waive_part: SUBSET-026 4.8.4
        reason: PT rejects a conditional emergency stop, so steps 1 to 4 run in FS, before the trip
  - {step: 2, expect: {jru: {message: 9, carries: {message: 15}}}}
  - {step: 3, expect: {radio: {message: 147, NID_EM: 1, Q_EMERGENCYSTOP: [0, 1], packets: [{packet: [0, 1]}]}}}
  - {step: 4, expect: {jru: {message: 10, carries: {message: 147}}}}
  - {step: 5, when: {mode: PT}, do: [{procedure: trip}, {procedure: post_trip}], expect: {mode: PT}}
  - {step: 5, do: {radio: {message: 3, packets: [15, 21, 27, {packet: 80, M_MAMODE: $profile}]}}}
  - {step: 6, expect: {jru: {message: 9, carries: {message: 3}}}}
  - {step: 7, wait: 2 s}
  - {step: 7, do: {radio: {message: 18, NID_EM: 1}}}
  - {step: 8, expect: {jru: {message: 9, carries: {message: 18}}}}
  - step: 9
    do: {drive: {to: ack_area}}
    expect_no:
      - {dmi: {shown: [MO02, MO08, MO22]}, since: start}
      - {mode: $profile, since: start}
  - step: 10
    expect_no: {jru: {message: 21, symbols: {MO02: 1, MO08: 1, MO22: 1}}, since: start}
never:
  - {tiu: {service_brake: applied}}
  - {tiu: {emergency_brake: applied}, unless: {mode: PT}}
  - {dmi: {shown: [MO08, MO02, MO22]}}
  - {jru: {message: 21, symbols: {MO08: 1, MO02: 1, MO22: 1}}}
always:
  - {mode: $mode, unless: {mode: PT}}
  - {mode: FS, until: step 5, when: {mode: PT}}
  - {mode: $mode, since: step 6, when: {mode: PT}}
  - {level: $level}
  - {session: established}
end:
  - {mode: $mode}
  - {level: $level}
  - {session: established}
control:
  - note: With the stop revoked, the same message is accepted.
    do: [{resend: 5}, {drive: {to: ack_area}}]
    expect: {dmi: {shown: ack $profile}}
