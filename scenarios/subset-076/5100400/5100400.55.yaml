id: "5100400.55"
title: "Level 1 to level 2 or 3 at once: no acknowledgement is asked for"
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 5.10.4.1
  - SUBSET-026 5.10.4.1 b
  - SUBSET-026 5.10.4.4
  - SUBSET-026 5.10.4.4 L1 to L2
  - SUBSET-026 5.10.4.4 L1 to L3
combinations: {L2: [FS, LS, OS, SR, TR], L3: [FS, LS, OS, SR, TR]}
start:
  entered_from: L1
  check: {dmi: {shown: level $level}}
steps:
  - step: 1
    expect_no:
      - {dmi: {shown: [LE07, LE09, LE11, LE13, LE15]}, until: switch + 7 s}
      - {tiu: {service_brake: applied}, until: switch + 7 s}
  - step: 2
    expect_no: {jru: {message: 21, symbols: {LE07: 1, LE09: 1, LE11: 1, LE13: 1, LE15: 1}}, until: switch + 7 s}
never:
  - {tiu: {service_brake: applied}}
  - {tiu: {emergency_brake: applied}, unless: {mode: TR}}
  - {dmi: {shown: [LE07, LE09, LE11, LE13, LE15]}}
  - {jru: {message: 21, symbols: {LE07: 1, LE09: 1, LE11: 1, LE13: 1, LE15: 1}}}
  - {jru: {message: 11, M_DRIVERACTIONS: [6, 7, 8, 9, 10]}}
always:
  - {mode: $mode}
  - {level: $level}
end:
  - {mode: unchanged}
  - {level: $level}
  - {dmi: {shown: level $level}}
