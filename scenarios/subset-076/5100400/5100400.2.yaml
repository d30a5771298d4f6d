id: "5100400.2"
title: "Level 0 to NTC at once: an acknowledgement in time avoids the brake"
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 4.7.2
  - SUBSET-026 5.10.4.1
  - SUBSET-026 5.10.4.1 b
  - SUBSET-026 5.10.4.4 L0 to LNTC
  - SUBSET-026 5.10.4.2
combinations: {LNTC: [SN]}
start:
  entered_from: L0
  check:
    - {dmi: {shown: LE02}}
    - {tiu: {service_brake: released}}
steps:
  - {step: 1, expect: {dmi: {shown: LE09, announced_ntc: X}}}
  - {step: 2, expect: {jru: {message: 21, symbols: {LE09: 1}}}}
  - step: 3
    at: T0 + 4 s
    do: {acknowledge: LE09}
    expect_no: {tiu: {service_brake: applied, emergency_brake: applied}, since: start, until: switch + 7 s}
  - {step: 4, expect: {jru: {message: 11, M_DRIVERACTIONS: 10}}}
  - {step: 5, expect: {dmi: {hidden: LE09}}}
  - {step: 6, expect: {jru: {message: 21, symbols: {LE09: 0}}}}
never:
  - {tiu: {service_brake: applied}}
  - {tiu: {emergency_brake: applied}}
  - {dmi: {shown: [LE07, LE11, LE13, LE15]}}
  - {jru: {message: 21, symbols: {LE07: 1, LE11: 1, LE13: 1, LE15: 1}}}
  - {jru: {message: 11, M_DRIVERACTIONS: [6, 7, 8, 9]}}
always:
  - {mode: $mode}
  - {level: $level}
  - {dmi: {level_ntc: X}}
end:
  - {mode: unchanged}
  - {level: LNTC}
  - {dmi: {shown: LE02, hidden: LE09, level_ntc: X}}
  - {tiu: {service_brake: released}}
