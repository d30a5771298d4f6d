id: "5100400.34"
title: "NTC to level 3 at once: an acknowledgement in time avoids the brake"
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 4.7.2
  - SUBSET-026 5.10.4.1
  - SUBSET-026 5.10.4.1 b
  - SUBSET-026 5.10.4.4
  - SUBSET-026 5.10.4.4 LNTC to L3
combinations: {L3: [FS, LS, OS, SR, TR]}
start:
  entered_from: LNTC
  check:
    - {dmi: {shown: LE05}}
    - {tiu: {service_brake: released}}
steps:
  - {step: 1, expect: {dmi: {shown: LE15}}}
  - {step: 2, expect: {jru: {message: 21, symbols: {LE15: 1}}}}
  - step: 3
    at: T0 + 2 s
    do:
      - {acknowledge: LE15}
      - {acknowledge: ack $mode, when: {mode: [OS, LS]}, note: The change of mode asks too.}
    expect_no:
      - {tiu: {service_brake: applied}, since: start, until: switch + 7 s}
      - {tiu: {emergency_brake: applied}, since: start, until: switch + 7 s, unless: {mode: TR}}
  - {step: 4, expect: {jru: {message: 11, M_DRIVERACTIONS: 9}}}
  - {step: 5, expect: {dmi: {hidden: LE15}}}
  - {step: 6, expect: {jru: {message: 21, symbols: {LE15: 0}}}}
never:
  - {tiu: {service_brake: applied}}
  - {tiu: {emergency_brake: applied}, unless: {mode: TR}}
  - {dmi: {shown: [LE07, LE09, LE11, LE13]}}
  - {jru: {message: 21, symbols: {LE07: 1, LE09: 1, LE11: 1, LE13: 1}}}
  - {jru: {message: 11, M_DRIVERACTIONS: [6, 7, 8]}}
  - {jru: {message: 11, M_DRIVERACTIONS: 10}, unless: {mode: TR}}
always:
  - {mode: $mode}
  - {level: $level}
end:
  - {mode: unchanged}
  - {level: L3}
  - {dmi: {shown: LE05, hidden: LE15}}
  - {tiu: {service_brake: released}}
