id: "4080424.10"
title: A mode profile from the RBC is rejected in trip
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 4.8.3.1.1
  - SUBSET-026 4.8.4.2
  - SUBSET-026 7.4.2.3
  - SUBSET-026 7.4.2.26
combinations: {L2: [TR], L3: [TR]}
alternatives: {profile: [OS, LS, SH]}
start: {session: established}
steps:
  - step: 1
    do: {radio: {message: 3, packets: [15, 21, 27, {packet: 80, M_MAMODE: $profile}]}}
    instead:
      - waive_part: SUBSET-026 3.16.3.1.3.1
        reason: High priority alone would reject the message, so it is sent at normal priority
  - {step: 2, expect: {jru: {message: 9, carries: {message: 3}}}}
  - step: 3
    do: {procedure: post_trip}
    expect: [{mode: PT}, {jru: {message: 11, M_DRIVERACTIONS: 2}}, {tiu: {emergency_brake: released}}]
  - step: 4
    expect_no:
      - {dmi: {shown: [MO02, MO08, MO22]}, since: start}
      - {mode: $profile, since: start}
  - step: 5
    expect_no: {jru: {message: 21, symbols: {MO02: 1, MO08: 1, MO22: 1}}, since: start}
never:
  - {tiu: {service_brake: applied}}
  - {dmi: {shown: [MO08, MO02, MO22]}}
  - {jru: {message: 21, symbols: {MO08: 1, MO02: 1, MO22: 1}}}
always:
  - {mode: $mode, until: step 3}
  - {level: $level}
  - {session: established}
end:
  - {mode: PT}
  - {level: $level}
  - {session: established}
control:
  - note: In PT, once the RBC has recognised it, the same message is accepted.
    do: {resend: 1}
    expect: {dmi: {shown: ack $profile}}
