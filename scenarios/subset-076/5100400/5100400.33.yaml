id: "5100400.33"
title: "NTC to level 3: the request comes in the window, and the driver acknowledges it"
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 4.7.2
  - SUBSET-026 5.10.4.1
  - SUBSET-026 5.10.4.1 a
  - SUBSET-026 5.10.4.4
  - SUBSET-026 5.10.4.4 LNTC to L3
combinations: {LNTC: [SL, TR, SN]}
start:
  level_order: {to: L3}
  check:
    - {dmi: {shown: [LE02, LE14]}, unless: {mode: SL}}
    - {tiu: {service_brake: released}}
steps:
  - step: 1
    do: {drive: {to: window}}
    expect: {dmi: {hidden: LE14}}
    instead:
      - &sl
        when: {mode: SL}
        waive: SUBSET-026 4.4.6.1.2, 4.7.2
        reason: SL has no display and asks for no acknowledgement
        expect_no:
          - {dmi: {shown: [LE14, LE15]}, since: start}
          - {jru: {message: 21, symbols: {LE14: 1, LE15: 1}}, since: start}
          - {tiu: {service_brake: applied, emergency_brake: applied}, since: start}
  - step: 2
    expect: {jru: {message: 21, symbols: {LE14: 0}}}
    instead: [*sl]
  - step: 3
    expect: {dmi: {shown: LE15}}
    instead: [*sl]
  - step: 4
    expect: {jru: {message: 21, symbols: {LE15: 1}}}
    instead: [*sl]
  - step: 5
    do: {acknowledge: LE15, unless: {mode: SL}}
    instead: [*sl]
  - step: 6
    expect: {jru: {message: 11, M_DRIVERACTIONS: 9}}
    instead: [*sl]
  - step: 7
    expect: {dmi: {hidden: LE15}}
    instead: [*sl]
  - step: 8
    expect: {jru: {message: 21, symbols: {LE15: 0}}}
    instead: [*sl]
  - step: 9
    expect: {dmi: {shown: LE14}}
    instead: [*sl]
  - step: 10
    expect: {jru: {message: 21, symbols: {LE14: 1}}}
    instead: [*sl]
never:
  - {tiu: {service_brake: applied}}
  - {tiu: {emergency_brake: applied}, unless: {mode: TR}}
  - {dmi: {shown: [LE07, LE09, LE11, LE13]}}
  - {jru: {message: 21, symbols: {LE07: 1, LE09: 1, LE11: 1, LE13: 1}}}
  - {jru: {message: 11, M_DRIVERACTIONS: [6, 7, 8]}}
  - {jru: {message: 11, M_DRIVERACTIONS: 10}, unless: {mode: TR}}
  - {jru: {message: 11, M_DRIVERACTIONS: 9}, when: {mode: SL}}
  - {dmi: {shown: LE15}, until: step 1}
always:
  - {mode: $mode}
  - {level: $level}
end:
  - {mode: unchanged}
  - {level: LNTC}
  - {dmi: {shown: LE14}, unless: {mode: SL}}
  - {dmi: {hidden: LE15}}
  - {tiu: {service_brake: released}}
  - {level_order: L3}
