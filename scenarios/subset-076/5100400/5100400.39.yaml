id: "5100400.39"
title: A non-leading engine is not asked to acknowledge in the window
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 5.10.4.1
  - SUBSET-026 5.10.4.1 a
  - SUBSET-026 5.10.4.1.1
  - SUBSET-026 5.10.4.4 L0 to LNTC
  - SUBSET-026 5.10.4.4 L1 to L0
  - SUBSET-026 5.10.4.4 L1 to LNTC
  - SUBSET-026 5.10.4.4 L2 to L0
  - SUBSET-026 5.10.4.4 L2 to LNTC
  - SUBSET-026 5.10.4.4 L3 to L0
  - SUBSET-026 5.10.4.4 L3 to LNTC
  - SUBSET-026 5.10.4.4 LNTC to L0
  - SUBSET-026 5.10.4.4 LNTC to L1
  - SUBSET-026 5.10.4.4 LNTC to L2
  - SUBSET-026 5.10.4.4 LNTC to L3
  - SUBSET-026 5.10.4.4 LNTC to LNTC
  - SUBSET-026 4.7.2
combinations: {L0: [NL], L1: [NL], L2: [NL], L3: [NL], LNTC: [NL]}
alternatives: {to: [L0, LNTC, L1, L2, L3]}
exclude:
  - {level: L0, to: L0}
  - {level: L1, to: L1}
  - {level: L2, to: L2}
  - {level: L3, to: L3}
start:
  level_order: {to: $to}
  check: {dmi: {shown: [level $level, announce $to]}}
steps:
  - step: 1
    do: {drive: {to: window}}
    expect_no:
      - {dmi: {shown: [LE07, LE09, LE11, LE13, LE15]}, for: 5 s}
      - {tiu: {service_brake: applied}, for: 5 s}
  - step: 2
    expect_no: {jru: {message: 21, symbols: {LE07: 1, LE09: 1, LE11: 1, LE13: 1, LE15: 1}}, for: 5 s}
never:
  - {tiu: {service_brake: applied}}
  - {tiu: {emergency_brake: applied}}
  - {dmi: {shown: [LE07, LE09, LE11, LE13, LE15]}}
  - {jru: {message: 21, symbols: {LE07: 1, LE09: 1, LE11: 1, LE13: 1, LE15: 1}}}
  - {jru: {message: 11, M_DRIVERACTIONS: [6, 7, 8, 9, 10]}}
always:
  - {mode: $mode}
  - {level: $level}
  - {dmi: {shown: announce $to}}
end:
  - {mode: NL}
  - {level: $level}
  - {dmi: {shown: announce $to}}
  - {level_order: $to}
