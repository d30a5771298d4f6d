id: "5100400.49"
title: "NTC to level 3: the request comes in the window, and the driver leaves it"
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 4.7.2
  - SUBSET-026 5.10.4.1
  - SUBSET-026 5.10.4.1 a
  - SUBSET-026 5.10.4.4
  - SUBSET-026 5.10.4.4 LNTC to L3
combinations: {LNTC: [SN]}
start:
  level_order: {to: L3}
  check:
    - {dmi: {shown: [LE02, LE14]}}
    - {tiu: {service_brake: released}}
steps:
  - step: 1
    do: {drive: {to: window}}
    expect: {dmi: {hidden: LE14}}
  - {step: 2, expect: {jru: {message: 21, symbols: {LE14: 0}}}}
  - {step: 3, expect: {dmi: {shown: LE15}}}
  - {step: 4, expect: {jru: {message: 21, symbols: {LE15: 1}}}}
  - step: 5
    note: The 5 s for the driver start at the border, not at the request.
    wait: 9 s
    expect_no: {tiu: {service_brake: applied}}
never:
  - {tiu: {service_brake: applied}}
  - {tiu: {emergency_brake: applied}}
  - {dmi: {shown: [LE07, LE09, LE11, LE13]}}
  - {jru: {message: 21, symbols: {LE07: 1, LE09: 1, LE11: 1, LE13: 1}}}
  - {jru: {message: 11, M_DRIVERACTIONS: [6, 7, 8, 9, 10]}}
  - {dmi: {shown: LE15}, until: step 1}
always:
  - {mode: $mode}
  - {level: $level}
end:
  - {mode: unchanged}
  - {level: LNTC}
  - {dmi: {shown: LE15}}
  - {tiu: {service_brake: released}}
  - {level_order: L3}
