id: "4080424.6"
title: A mode profile from a balise is rejected in post trip
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 4.8.3.1.1
  - SUBSET-026 4.8.4.2
  - SUBSET-026 7.4.2.3
  - SUBSET-026 7.4.2.26
  - SUBSET-026 4.8.4.2 [1]
combinations: {L1: [PT]}
alternatives: {profile: [OS, LS, SH]}
steps:
  - {step: 1, do: {balise: {count: 1, packets: [12, 21, 27, {packet: 80, M_MAMODE: $profile}]}}}
  - {step: 2, expect: {jru: {message: 6}}}
  - step: 3
    expect_no:
      - {dmi: {shown: [MO02, MO08, MO22]}, since: start}
      - {mode: $profile, since: start}
  - step: 4
    expect_no: {jru: {message: 21, symbols: {MO02: 1, MO08: 1, MO22: 1}}, since: start}
never:
  - {tiu: {service_brake: applied}}
  - {tiu: {emergency_brake: applied}}
  - {dmi: {shown: [MO08, MO02, MO22]}}
  - {jru: {message: 21, symbols: {MO08: 1, MO02: 1, MO22: 1}}}
always:
  - {mode: $mode}
  - {level: $level}
end:
  - {mode: PT}
  - {level: $level}
control:
  - do: [{drive: stop}, {procedure: start}]
  - note: Out of PT, the same telegram is accepted.
    do: {resend: 1}
    expect: {dmi: {shown: ack $profile}}
