id: "5100400.45"
title: "Level 3 to NTC: the request comes in the window, and the driver leaves it"
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 4.7.2
  - SUBSET-026 5.10.4.1
  - SUBSET-026 5.10.4.1 a
  - SUBSET-026 5.10.4.4
  - SUBSET-026 5.10.4.4 L3 to LNTC
combinations: {L3: [FS, LS, OS, SR, SB, TR]}
start:
  level_order: {to: LNTC}
  check:
    - {dmi: {shown: [LE05, LE08], announced_ntc: X}, unless: {mode: SB}}
    - {tiu: {service_brake: released}}
steps:
  - step: 1
    do: {drive: {to: window}}
    expect: {dmi: {hidden: LE08}}
    instead:
      - &sb
        when: {mode: SB}
        waive: SUBSET-026 4.7.2
        reason: SB shows no announcement
  - step: 2
    expect: {jru: {message: 21, symbols: {LE08: 0}}}
    instead: [*sb]
  - step: 3
    expect: {dmi: {shown: LE09, announced_ntc: X}}
    instead:
      - &late
        when: {srs: 3.6.0, mode: SB}
        waive: SUBSET-026 v3.6.0 5.10.4.1.2
        reason: SB asks only once the level has changed, which the control shows
        do: []
        expect_no:
          - {dmi: {shown: LE09}, since: start}
          - {jru: {message: 21, symbols: {LE09: 1}}, since: start}
  - step: 4
    expect: {jru: {message: 21, symbols: {LE09: 1}}}
    instead: [*late]
  - step: 5
    note: The 5 s for the driver start at the border, not at the request.
    wait: 9 s
    expect_no: {tiu: {service_brake: applied}}
never:
  - {tiu: {service_brake: applied}}
  - {tiu: {emergency_brake: applied}, unless: {mode: TR}}
  - {dmi: {shown: [LE07, LE11, LE13, LE15]}}
  - {jru: {message: 21, symbols: {LE07: 1, LE11: 1, LE13: 1, LE15: 1}}}
  - {jru: {message: 11, M_DRIVERACTIONS: [6, 7, 8, 9, 10]}}
  - {dmi: {shown: LE09}, until: step 1}
always:
  - {mode: $mode}
  - {level: $level}
end:
  - {mode: unchanged}
  - {level: L3}
  - {dmi: {shown: LE09, announced_ntc: X}, unless: {srs: 3.6.0, mode: SB}}
  - {tiu: {service_brake: released}}
  - {level_order: LNTC, unless: {srs: 3.6.0, mode: SB}}
control:
  - when: {srs: 3.6.0, mode: SB}
    do: {drive: {to: border}}
    expect:
      - {level: LNTC}
      - {dmi: {shown: LE09, announced_ntc: X}}
      - {jru: {message: 21, symbols: {LE09: 1}}}
