id: "5100400.27"
title: "NTC to level 1: the request comes in the window, and the driver acknowledges it"
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 4.7.2
  - SUBSET-026 5.10.4.1
  - SUBSET-026 5.10.4.1 a
  - SUBSET-026 5.10.4.4
  - SUBSET-026 5.10.4.4 LNTC to L1
combinations: {LNTC: [TR, SN]}
start:
  level_order: {to: L1}
  check:
    - {dmi: {shown: [LE02, LE10]}}
    - {tiu: {service_brake: released}}
steps:
  - step: 1
    do: {drive: {to: window}}
    expect: {dmi: {hidden: LE10}}
  - {step: 2, expect: {jru: {message: 21, symbols: {LE10: 0}}}}
  - {step: 3, expect: {dmi: {shown: LE11}}}
  - {step: 4, expect: {jru: {message: 21, symbols: {LE11: 1}}}}
  - {step: 5, do: {acknowledge: LE11}}
  - {step: 6, expect: {jru: {message: 11, M_DRIVERACTIONS: 7}}}
  - {step: 7, expect: {dmi: {hidden: LE11}}}
  - {step: 8, expect: {jru: {message: 21, symbols: {LE11: 0}}}}
  - {step: 9, expect: {dmi: {shown: LE10}}}
  - {step: 10, expect: {jru: {message: 21, symbols: {LE10: 1}}}}
never:
  - {tiu: {service_brake: applied}}
  - {tiu: {emergency_brake: applied}, unless: {mode: TR}}
  - {dmi: {shown: [LE07, LE09, LE13, LE15]}}
  - {jru: {message: 21, symbols: {LE07: 1, LE09: 1, LE13: 1, LE15: 1}}}
  - {jru: {message: 11, M_DRIVERACTIONS: [6, 8, 9]}}
  - {jru: {message: 11, M_DRIVERACTIONS: 10}, unless: {mode: TR}}
  - {dmi: {shown: LE11}, until: step 1}
always:
  - {mode: $mode}
  - {level: $level}
end:
  - {mode: unchanged}
  - {level: LNTC}
  - {dmi: {shown: LE10}}
  - {dmi: {hidden: LE11}}
  - {tiu: {service_brake: released}}
  - {level_order: L1}
