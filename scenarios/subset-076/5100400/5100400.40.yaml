id: "5100400.40"
title: A non-leading engine is not asked to acknowledge an immediate order
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 4.7.2
  - SUBSET-026 5.10.4.1
  - SUBSET-026 5.10.4.1 b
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
combinations: {L0: [NL], L1: [NL], L2: [NL], L3: [NL], LNTC: [NL]}
alternatives: {from: [L0, LNTC, L1, L2, L3]}
exclude:
  - {level: L0, from: L0}
  - {level: L1, from: L1}
  - {level: L2, from: L2}
  - {level: L3, from: L3}
start:
  entered_from: $from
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
  - {tiu: {emergency_brake: applied}}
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
