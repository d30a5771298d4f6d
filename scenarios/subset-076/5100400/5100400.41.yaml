id: "5100400.41"
title: "Level 0 to NTC: the request comes in the window, and the driver leaves it"
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 4.7.2
  - SUBSET-026 5.10.4.1
  - SUBSET-026 5.10.4.1 a
  - SUBSET-026 5.10.4.4
  - SUBSET-026 5.10.4.4 L0 to LNTC
combinations: {L0: [UN]}
start:
  level_order: {to: LNTC}
  check:
    - {dmi: {shown: [LE01, LE08], announced_ntc: X}}
    - {tiu: {service_brake: released}}
steps:
  - step: 1
    do: {drive: {to: window}}
    expect: {dmi: {hidden: LE08}}
  - {step: 2, expect: {jru: {message: 21, symbols: {LE08: 0}}}}
  - {step: 3, expect: {dmi: {shown: LE09, announced_ntc: X}}}
  - {step: 4, expect: {jru: {message: 21, symbols: {LE09: 1}}}}
  - step: 5
    note: The 5 s for the driver start at the border, not at the request.
    wait: 9 s
    expect_no: {tiu: {service_brake: applied}}
never:
  - {tiu: {service_brake: applied}}
  - {tiu: {emergency_brake: applied}}
  - {dmi: {shown: [LE07, LE11, LE13, LE15]}}
  - {jru: {message: 21, symbols: {LE07: 1, LE11: 1, LE13: 1, LE15: 1}}}
  - {jru: {message: 11, M_DRIVERACTIONS: [6, 7, 8, 9, 10]}}
  - {dmi: {shown: LE09}, until: step 1}
always:
  - {mode: $mode}
  - {level: $level}
end:
  - {mode: unchanged}
  - {level: L0}
  - {dmi: {shown: LE09, announced_ntc: X}}
  - {tiu: {service_brake: released}}
  - {level_order: LNTC}
