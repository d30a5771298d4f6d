id: "5100400.7"
title: "Level 1 to level 0 at once: the service brake holds from 5 s until the acknowledgement"
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 3.14.1.2
  - SUBSET-026 4.7.2
  - SUBSET-026 5.10.4.1
  - SUBSET-026 5.10.4.1 b
  - SUBSET-026 5.10.4.2
  - SUBSET-026 5.10.4.4
  - SUBSET-026 5.10.4.4 L1 to L0
combinations: {L0: [UN, SB]}
start:
  entered_from: L1
  check:
    - {dmi: {shown: LE01}}
    - {tiu: {service_brake: released}}
steps:
  - {step: 1, expect: {dmi: {shown: LE07}}}
  - {step: 2, expect: {jru: {message: 21, symbols: {LE07: 1}}}}
  - step: 3
    clause: SUBSET-026 5.10.4.2
    wait: 5 s
    expect_no: {tiu: {service_brake: applied, emergency_brake: applied}}
  - {step: 4, expect: {tiu: {service_brake: applied}, by: switch + 6 s}, clause: SUBSET-026 5.10.4.2}
  - {step: 5, expect: {dmi: {shown: ST01}, by: switch + 6.5 s}}
  - {step: 6, expect: {jru: {message: 4, M_BRAKE_COMMAND_STATE: 1}, by: switch + 6.5 s}}
  - step: 7
    note: Neither time nor standstill releases the brake, and the emergency brake does not join it.
    do: {drive: stop}
    wait: 4 s
    expect_no: {tiu: {service_brake: released, emergency_brake: applied}, since: switch + 6 s}
  - step: 7
    do: {acknowledge: LE07}
  - {step: 8, expect: {jru: {message: 11, M_DRIVERACTIONS: 6}}}
  - {step: 9, expect: {tiu: {service_brake: released}}}
  - {step: 10, expect: {dmi: {hidden: ST01}}}
  - {step: 11, expect: {jru: {message: 4, M_BRAKE_COMMAND_STATE: 0}}}
  - {step: 12, expect: {dmi: {hidden: LE07}}}
  - {step: 13, expect: {jru: {message: 21, symbols: {LE07: 0}}}}
never:
  - {tiu: {emergency_brake: applied}}
  - {dmi: {shown: [LE09, LE11, LE13, LE15]}}
  - {jru: {message: 21, symbols: {LE09: 1, LE11: 1, LE13: 1, LE15: 1}}}
  - {jru: {message: 11, M_DRIVERACTIONS: [7, 8, 9, 10]}}
always:
  - {mode: $mode}
  - {level: $level}
end:
  - {mode: unchanged}
  - {level: L0}
  - {dmi: {shown: LE01, hidden: LE07}}
  - {tiu: {service_brake: released}}
