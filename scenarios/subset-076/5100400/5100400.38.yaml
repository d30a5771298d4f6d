id: "5100400.38"
title: "NTC X to NTC Y at once: the service brake holds from 5 s until the acknowledgement"
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 3.14.1.2
  - SUBSET-026 4.7.2
  - SUBSET-026 5.10.4.1
  - SUBSET-026 5.10.4.1 b
  - SUBSET-026 5.10.4.2
  - SUBSET-026 5.10.4.4
  - SUBSET-026 5.10.4.4 LNTC to LNTC
combinations: {LNTC: [SN, TR]}
start:
  entered_from: LNTC
  check:
    - {dmi: {level_ntc: Y}}
    - {dmi: {shown: LE02}}
    - {tiu: {service_brake: released}}
steps:
  - {step: 1, expect: {dmi: {shown: LE09, announced_ntc: Y}}}
  - {step: 2, expect: {jru: {message: 21, symbols: {LE09: 1}}}}
  - step: 3
    clause: SUBSET-026 5.10.4.2
    wait: 5 s
    expect_no:
      - {tiu: {service_brake: applied}}
      - {tiu: {emergency_brake: applied}, unless: {mode: TR}}
  - {step: 4, expect: {tiu: {service_brake: applied}, by: switch + 6 s}, clause: SUBSET-026 5.10.4.2}
  - step: 5
    expect: {dmi: {shown: ST01}, by: switch + 6.5 s}
    instead:
      - &tripped
        when: {mode: TR}
        waive: SUBSET-026 4.4.13.1.2
        reason: The one brake symbol already shows the emergency brake of TR
        expect_still: {dmi: {shown: ST01}}
  - {step: 6, expect: {jru: {message: 4, M_BRAKE_COMMAND_STATE: 1}, by: switch + 6.5 s}}
  - step: 7
    note: Neither time nor standstill releases the brake, and the emergency brake does not join it.
    do: {drive: stop}
    wait: 4 s
    expect_no:
      - {tiu: {service_brake: released, emergency_brake: applied}, since: switch + 6 s, unless: {mode: TR}}
      - {tiu: {service_brake: released}, since: switch + 6 s, when: {mode: TR}}
  - step: 7
    do: {acknowledge: LE09}
  - {step: 8, expect: {jru: {message: 11, M_DRIVERACTIONS: 10}}}
  - {step: 9, expect: {tiu: {service_brake: released}}}
  - step: 10
    expect: {dmi: {hidden: ST01}}
    instead: [*tripped]
  - {step: 11, expect: {jru: {message: 4, M_BRAKE_COMMAND_STATE: 0}}}
  - {step: 12, expect: {dmi: {hidden: LE09}}}
  - {step: 13, expect: {jru: {message: 21, symbols: {LE09: 0}}}}
never:
  - {tiu: {emergency_brake: applied}, unless: {mode: TR}}
  - {dmi: {shown: [LE07, LE11, LE13, LE15]}}
  - {jru: {message: 21, symbols: {LE07: 1, LE11: 1, LE13: 1, LE15: 1}}}
  - {jru: {message: 11, M_DRIVERACTIONS: [6, 7, 8, 9]}}
always:
  - {mode: $mode}
  - {level: $level}
  - {dmi: {level_ntc: Y}}
end:
  - {mode: unchanged}
  - {level: LNTC}
  - {dmi: {shown: LE02, hidden: LE09, level_ntc: Y}}
  - {tiu: {service_brake: released}}
