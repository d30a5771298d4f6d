id: "5100400.30"
title: "NTC to level 2: the request comes in the window, and the driver acknowledges it"
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 4.7.2
  - SUBSET-026 5.10.4.1
  - SUBSET-026 5.10.4.1 a
  - SUBSET-026 5.10.4.4
  - SUBSET-026 5.10.4.4 LNTC to L2
combinations: {LNTC: [SL, SB, TR, SN]}
start:
  level_order: {to: L2}
  check:
    - {dmi: {shown: [LE02, LE12]}, unless: {mode: [SB, SL]}}
    - {tiu: {service_brake: released}}
steps:
  - step: 1
    do: {drive: {to: window}}
    expect: {dmi: {hidden: LE12}}
    instead:
      - &sb
        when: {mode: SB}
        waive: SUBSET-026 4.7.2
        reason: SB shows no announcement
      - &sl
        when: {mode: SL}
        waive: SUBSET-026 4.4.6.1.2, 4.7.2
        reason: SL has no display and asks for no acknowledgement
        expect_no:
          - {dmi: {shown: [LE12, LE13]}, since: start}
          - {jru: {message: 21, symbols: {LE12: 1, LE13: 1}}, since: start}
          - {tiu: {service_brake: applied, emergency_brake: applied}, since: start}
  - step: 2
    expect: {jru: {message: 21, symbols: {LE12: 0}}}
    instead: [*sb, *sl]
  - step: 3
    expect: {dmi: {shown: LE13}}
    instead:
      - *sl
      - &late
        when: {srs: 3.6.0, mode: SB}
        waive: SUBSET-026 v3.6.0 5.10.4.1.2
        reason: SB asks only once the level has changed, which the control shows
        do: []
        expect_no:
          - {dmi: {shown: LE13}, since: start}
          - {jru: {message: 21, symbols: {LE13: 1}}, since: start}
  - step: 4
    expect: {jru: {message: 21, symbols: {LE13: 1}}}
    instead: [*sl, *late]
  - step: 5
    do: {acknowledge: LE13, unless: {mode: SL}}
    instead: [*sl, *late]
  - step: 6
    expect: {jru: {message: 11, M_DRIVERACTIONS: 8}}
    instead: [*sl, *late]
  - step: 7
    expect: {dmi: {hidden: LE13}}
    instead: [*sl, *late]
  - step: 8
    expect: {jru: {message: 21, symbols: {LE13: 0}}}
    instead: [*sl, *late]
  - step: 9
    expect: {dmi: {shown: LE12}}
    instead: [*sb, *sl]
  - step: 10
    expect: {jru: {message: 21, symbols: {LE12: 1}}}
    instead: [*sb, *sl]
never:
  - {tiu: {service_brake: applied}}
  - {tiu: {emergency_brake: applied}, unless: {mode: TR}}
  - {dmi: {shown: [LE07, LE09, LE11, LE15]}}
  - {jru: {message: 21, symbols: {LE07: 1, LE09: 1, LE11: 1, LE15: 1}}}
  - {jru: {message: 11, M_DRIVERACTIONS: [6, 7, 9]}}
  - {jru: {message: 11, M_DRIVERACTIONS: 10}, unless: {mode: TR}}
  - {jru: {message: 11, M_DRIVERACTIONS: 8}, when: {mode: SL}}
  - {dmi: {shown: LE13}, until: step 1}
always:
  - {mode: $mode}
  - {level: $level}
end:
  - {mode: unchanged}
  - {level: LNTC}
  - {dmi: {shown: LE12}, unless: {mode: [SB, SL]}}
  - {dmi: {hidden: LE13}}
  - {tiu: {service_brake: released}}
  - {level_order: L2, unless: {srs: 3.6.0, mode: SB}}
control:
  - when: {srs: 3.6.0, mode: SB}
    do: {drive: {to: border}}
    expect:
      - {level: L2}
      - {dmi: {shown: LE13}}
      - {jru: {message: 21, symbols: {LE13: 1}}}
  - when: {srs: 3.6.0, mode: SB}
    do: {acknowledge: LE13}
    expect:
      - {jru: {message: 11, M_DRIVERACTIONS: 8}}
      - {dmi: {hidden: LE13}}
      - {jru: {message: 21, symbols: {LE13: 0}}}
