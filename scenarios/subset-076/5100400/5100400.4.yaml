id: "5100400.4"
title: "Level 1 to level 0: the request comes in the window, and the driver acknowledges it"
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 4.7.2
  - SUBSET-026 5.10.4.1
  - SUBSET-026 5.10.4.1 a
  - SUBSET-026 5.10.4.4
  - SUBSET-026 5.10.4.4 L1 to L0
combinations: {L1: [FS, LS, OS, SR, SB, TR]}
start:
  level_order: {to: L0}
  check:
    - {dmi: {shown: [LE03, LE06]}, unless: {mode: SB}}
    - {tiu: {service_brake: released}}
steps:
  - step: 1
    do: {drive: {to: window}}
    expect: {dmi: {hidden: LE06}}
    instead:
      - &sb
        when: {mode: SB}
        waive: SUBSET-026 4.7.2
        reason: SB shows no announcement
  - step: 2
    expect: {jru: {message: 21, symbols: {LE06: 0}}}
    instead: [*sb]
  - step: 3
    expect: {dmi: {shown: LE07}}
    instead:
      - &late
        when: {srs: 3.6.0, mode: SB}
        waive: SUBSET-026 v3.6.0 5.10.4.1.2
        reason: SB asks only once the level has changed, which the control shows
        do: []
        expect_no:
          - {dmi: {shown: LE07}, since: start}
          - {jru: {message: 21, symbols: {LE07: 1}}, since: start}
  - step: 4
    expect: {jru: {message: 21, symbols: {LE07: 1}}}
    instead: [*late]
  - step: 5
    do: {acknowledge: LE07}
    instead: [*late]
  - step: 6
    expect: {jru: {message: 11, M_DRIVERACTIONS: 6}}
    instead: [*late]
  - step: 7
    expect: {dmi: {hidden: LE07}}
    instead: [*late]
  - step: 8
    expect: {jru: {message: 21, symbols: {LE07: 0}}}
    instead: [*late]
  - step: 9
    expect: {dmi: {shown: LE06}}
    instead: [*sb]
  - step: 10
    expect: {jru: {message: 21, symbols: {LE06: 1}}}
    instead: [*sb]
never:
  - {tiu: {service_brake: applied}}
  - {tiu: {emergency_brake: applied}, unless: {mode: TR}}
  - {dmi: {shown: [LE09, LE11, LE13, LE15]}}
  - {jru: {message: 21, symbols: {LE09: 1, LE11: 1, LE13: 1, LE15: 1}}}
  - {jru: {message: 11, M_DRIVERACTIONS: [7, 8, 9, 10]}}
  - {dmi: {shown: LE07}, until: step 1}
always:
  - {mode: $mode}
  - {level: $level}
end:
  - {mode: unchanged}
  - {level: L1}
  - {dmi: {shown: LE06}, unless: {mode: SB}}
  - {dmi: {hidden: LE07}}
  - {tiu: {service_brake: released}}
  - {level_order: L0, unless: {srs: 3.6.0, mode: SB}}
control:
  - when: {srs: 3.6.0, mode: SB}
    do: {drive: {to: border}}
    expect:
      - {level: L0}
      - {dmi: {shown: LE07}}
      - {jru: {message: 21, symbols: {LE07: 1}}}
  - when: {srs: 3.6.0, mode: SB}
    do: {acknowledge: LE07}
    expect:
      - {jru: {message: 11, M_DRIVERACTIONS: 6}}
      - {dmi: {hidden: LE07}}
      - {jru: {message: 21, symbols: {LE07: 0}}}
