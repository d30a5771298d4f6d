id: "5100400.29"
title: "NTC to level 1 at once: the service brake holds from 5 s until the acknowledgement"
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 3.14.1.2
  - SUBSET-026 4.7.2
  - SUBSET-026 5.10.4.1
  - SUBSET-026 5.10.4.1 a
  - SUBSET-026 5.10.4.2
  - SUBSET-026 5.10.4.4
  - SUBSET-026 5.10.4.4 LNTC to L1
combinations: {L1: [FS, LS, OS, SR, TR]}
start:
  entered_from: LNTC
  check:
    - {dmi: {shown: LE03}}
    - {tiu: {service_brake: released}}
steps:
  - {step: 1, expect: {dmi: {shown: LE11}}}
  - {step: 2, expect: {jru: {message: 21, symbols: {LE11: 1}}}}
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
    do:
      - {acknowledge: LE11}
      - {acknowledge: ack $mode, when: {mode: [OS, LS]}, note: The change of mode asks too.}
  - {step: 8, expect: {jru: {message: 11, M_DRIVERACTIONS: 7}}}
  - {step: 9, expect: {tiu: {service_brake: released}}}
  - step: 10
    expect: {dmi: {hidden: ST01}}
    instead: [*tripped]
  - {step: 11, expect: {jru: {message: 4, M_BRAKE_COMMAND_STATE: 0}}}
  - {step: 12, expect: {dmi: {hidden: LE11}}}
  - {step: 13, expect: {jru: {message: 21, symbols: {LE11: 0}}}}
never:
  - {tiu: {emergency_brake: applied}, unless: {mode: TR}}
  - {dmi: {shown: [LE07, LE09, LE13, LE15]}}
  - {jru: {message: 21, symbols: {LE07: 1, LE09: 1, LE13: 1, LE15: 1}}}
  - {jru: {message: 11, M_DRIVERACTIONS: [6, 8, 9]}}
  - {jru: {message: 11, M_DRIVERACTIONS: 10}, unless: {mode: TR}}
always:
  - {mode: $mode}
  - {level: $level}
end:
  - {mode: unchanged}
  - {level: L1}
  - {dmi: {shown: LE03, hidden: LE11}}
  - {tiu: {service_brake: released}}
