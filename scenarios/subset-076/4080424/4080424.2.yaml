id: "4080424.2"
title: A mode profile from the RBC is rejected while train data awaits its acknowledgement
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 3.6.2.2.2 c
  - SUBSET-026 3.6.3.2.4
  - SUBSET-026 4.8.3.1.1
  - SUBSET-026 4.8.3.1.1 [3]
  - SUBSET-026 4.8.4.2
  - SUBSET-026 4.8.4.2 [2]
  - SUBSET-026 8.7.2
  - SUBSET-026 7.4.2.26
combinations: {L2: [SB, FS, OS, SR, PT, LS], L3: [SB, FS, OS, SR, PT, LS]}
alternatives: {profile: [OS, LS, SH]}
exclude: [{mode: OS, profile: OS}, {mode: LS, profile: LS}]
start:
  - {session: established}
  - when: {mode: PT}
    # PT has no train data entry (4.7.2), so it is entered before the trip.
    mode: SR
    do: [{rbc: {withhold: [8]}}, {enter: {train_data: {}}}, {procedure: trip}, {procedure: post_trip}]
    check: {tiu: {emergency_brake: released}}
steps:
  - step: 1
    do: [{rbc: {withhold: [8]}}, {enter: {train_data: {}}}]
    expect: {radio: {message: 129, packets: [{packet: [0, 1]}, 11]}}
    instead:
      - when: {mode: PT}
        note: Unacknowledged train data is sent again on a new connection (3.18.3.4.2).
        do: {rbc: {disconnect: true}}
        expect: {radio: {message: 129, packets: [{packet: [0, 1], M_MODE: PT}, 11]}, within: 5 s}
  - {step: 2, expect: {jru: {message: 10, carries: {message: 129}}, within: 5 s}}
  - {step: 3, do: {radio: {message: 3, packets: [15, 21, 27, {packet: 80, M_MAMODE: $profile}]}}}
  - {step: 4, expect: {jru: {message: 9, carries: {message: 3}}}}
  - {step: 5, wait: 2 s}
  - {step: 5, do: {rbc: {release: [8]}}}
  - {step: 6, expect: {jru: {message: 9, carries: {message: 8}}}}
  - step: 7
    do: {drive: {to: ack_area}}
    expect_no:
      - {dmi: {shown: [MO02, MO08, MO22]}, since: start}
      - {mode: $profile, since: start}
  - step: 8
    expect_no: {jru: {message: 21, symbols: {MO02: 1, MO08: 1, MO22: 1}}, since: start}
never:
  - {tiu: {service_brake: applied}}
  - {tiu: {emergency_brake: applied}}
  - {dmi: {shown: [MO08, MO02, MO22]}}
  - {jru: {message: 21, symbols: {MO08: 1, MO02: 1, MO22: 1}}}
always:
  - {mode: $mode}
  - {level: $level}
  - {session: established}
end:
  - {mode: $mode}
  - {level: $level}
  - {session: established}
control:
  - note: With the train data acknowledged, the same message is accepted.
    do: [{resend: 3}, {drive: {to: ack_area}}]
    expect: {dmi: {shown: ack $profile}}
