id: "5100400.13"
title: "Level 2 to level 0 at once: an acknowledgement in time avoids the brake"
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 4.7.2
  - SUBSET-026 5.10.4.1
  - SUBSET-026 5.10.4.1 b
  - SUBSET-026 5.10.4.4
  - SUBSET-026 5.10.4.4 L2 to L0
combinations: {L0: [UN, SB]}
start:
  entered_from: L2
  check:
    - {dmi: {shown: LE01}}
    - {tiu: {service_brake: released}}
steps:
  - {step: 1, expect: {dmi: {shown: LE07}}}
  - {step: 2, expect: {jru: {message: 21, symbols: {LE07: 1}}}}
  - step: 3
    at: T0 + 4 s
    do: {acknowledge: LE07}
    expect_no: {tiu: {service_brake: applied, emergency_brake: applied}, since: start, until: switch + 7 s}
  - {step: 4, expect: {jru: {message: 11, M_DRIVERACTIONS: 6}}}
  - {step: 5, expect: {dmi: {hidden: LE07}}}
  - {step: 6, expect: {jru: {message: 21, symbols: {LE07: 0}}}}
never:
  - {tiu: {service_brake: applied}}
  - {tiu: {emergency_brake: applied}}
  - {dmi: {shown: [LE09, LE11, LE13, LE15]}}
  - {jru: {message: 21, symbols: {LE09: 1, LE11: 1, LE13: 1, LE15: 1}}}
  - {jru: {message: 11, M_DRIVERACTIONS: [7, 8, 9, 10]}}
always:
  - {mode: $mode}
  - {level: $level}
end:
  - {mode: unchanged}
  - {level: L0}
  - {dmi: {shown: LE01, hidden: LE07}}
  - {tiu: {service_brake: released}}
