id: "5100400.53"
title: "Level 2 to level 1 or 3: the window brings no request"
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 5.10.4.1
  - SUBSET-026 5.10.4.1 a
  - SUBSET-026 5.10.4.4
  - SUBSET-026 5.10.4.4 L2 to L1
  - SUBSET-026 5.10.4.4 L2 to L3
combinations: {L2: [FS, LS, OS, SR, SB, TR]}
alternatives: {to: [L1, L3]}
start:
  level_order: {to: $to, window: 60 m}
  check:
    - {dmi: {shown: LE04}}
    - {dmi: {shown: announce $to}, unless: {mode: SB}}
steps:
  - {step: 1, do: {drive: {to: window}}}
  - step: 2
    expect_no:
      - {dmi: {shown: [LE07, LE09, LE11, LE13, LE15]}, for: 5 s}
      - {tiu: {service_brake: applied}, for: 5 s}
  - step: 3
    expect_no: {jru: {message: 21, symbols: {LE07: 1, LE09: 1, LE11: 1, LE13: 1, LE15: 1}}, for: 5 s}
never:
  - {tiu: {service_brake: applied}}
  - {tiu: {emergency_brake: applied}, unless: {mode: TR}}
  - {dmi: {shown: [LE07, LE09, LE11, LE13, LE15]}}
  - {jru: {message: 21, symbols: {LE07: 1, LE09: 1, LE11: 1, LE13: 1, LE15: 1}}}
  - {jru: {message: 11, M_DRIVERACTIONS: [6, 7, 8, 9, 10]}}
always:
  - {mode: $mode}
  - {level: $level}
  - {dmi: {shown: announce $to}, unless: {mode: SB}}
end:
  - {mode: unchanged}
  - {level: L2}
  - {dmi: {shown: announce $to}, unless: {mode: SB}}
  - {level_order: $to}
