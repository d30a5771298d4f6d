id: "4080424.4"
title: A mode profile from the RBC is rejected with an authority that outruns the track description
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 3.6.2.2.2 c
  - SUBSET-026 3.6.3.2.4
  - SUBSET-026 4.8.3.1.1
  - SUBSET-026 4.8.3.1.1 [4]
  - SUBSET-026 4.8.4.2
  - SUBSET-026 4.8.4.2 [2]
  - SUBSET-026 8.7.2
  - SUBSET-026 7.4.2.26
combinations: {L2: [SB, FS, OS, SR, PT, LS], L3: [SB, FS, OS, SR, PT, LS]}
alternatives: {short: [both, gradients, speeds]}
start: {session: established}
steps:
  - step: 1
    note: The gradient, the speed profile or both, stored or new, end short of the authority.
    do:
      radio:
        message: 3
        packets:
          - {packet: 15, L_ENDSECTION: 6000 m}
          - {packet: 21, length: 5 km, unless: {short: speeds}}
          - {packet: 21, length: 7 km, when: {short: speeds}}
          - {packet: 27, length: 5 km, unless: {short: gradients}}
          - {packet: 27, length: 7 km, when: {short: gradients}}
          - {packet: 80, D_MAMODE: 0, M_MAMODE: 01b}
  - {step: 2, expect: {jru: {message: 9, carries: {message: 3}}}}
  - step: 3
    expect_no: {dmi: {shown: [MO01, MO02]}}
  - {step: 4, expect_no: [{jru: {message: 1, M_MODE: SH}}, {mode: SH}]}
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
  - {mode: unchanged}
  - {level: $level}
  - {session: established}
  - {dmi: {hidden: ack SH}, note: A stored profile would ask for this.}
control:
  - note: With the track described to the end, the same authority and profile are accepted.
    do:
      radio:
        message: 3
        packets:
          - {packet: 15, L_ENDSECTION: 6000 m}
          - {packet: 21, length: 7 km}
          - {packet: 27, length: 7 km}
          - {packet: 80, D_MAMODE: 0, M_MAMODE: 01b}
    expect: {dmi: {shown: MO02}}
