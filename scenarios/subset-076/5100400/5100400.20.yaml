id: "5100400.20"
title: "Level 3 to level 0 at once: the service brake holds from 5 s until the acknowledgement"
source: SUBSET-076-5-2
requirements:
  - SUBSET-026 3.14.1.2
  - SUBSET-026 4.7.2
  - SUBSET-026 5.10.4.1
  - SUBSET-026 5.10.4.1 b
  - SUBSET-026 5.10.4.2
  - SUBSET-026 5.10.4.4
  - SUBSET-026 5.10.4.4 L3 to L0
  - SUBSET-026 8.6.4
  - SUBSET-026 7.4.3.1
combinations: {L0: [UN, SB]}
start:
  - entered_from: L3
    session: established
    check:
      - {dmi: {shown: LE01}}
      - {tiu: {service_brake: released}}
      - {connection: {radio: established}}
  - {when: {mode: [UN, SB]}, report_every: 1 s}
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
  - {step: 7, do: {drive: stop}}
  - step: 8
    expect: {radio: {message: 136, packets: [{packet: 0, V_TRAIN: 0, M_MODE: $mode, M_LEVEL: $level}]}}
    instead:
      - when: {mode: [UN, SB]}
        waive_part: SUBSET-026 4.5.2
        reason: Standstill triggers no report in this mode, so a periodic one is checked
        expect:
          radio: {message: 136, packets: [{packet: 0, V_TRAIN: 0, M_MODE: $mode, M_LEVEL: $level}]}
          within: 2.5 s
  - {step: 9, expect: {jru: {message: 10, carries: {message: 136}}, within: 2.5 s}}
  - step: 10
    note: Neither time nor standstill releases the brake, and the emergency brake does not join it.
    wait: 4 s
    expect_no: {tiu: {service_brake: released, emergency_brake: applied}, since: switch + 6 s}
  - step: 10
    do: {acknowledge: LE07}
  - {step: 11, expect: {jru: {message: 11, M_DRIVERACTIONS: 6}}}
  - {step: 12, expect: {tiu: {service_brake: released}}}
  - {step: 13, expect: {dmi: {hidden: ST01}}}
  - {step: 14, expect: {jru: {message: 4, M_BRAKE_COMMAND_STATE: 0}}}
  - {step: 15, expect: {dmi: {hidden: LE07}}}
  - {step: 16, expect: {jru: {message: 21, symbols: {LE07: 0}}}}
never:
  - {tiu: {emergency_brake: applied}}
  - {dmi: {shown: [LE09, LE11, LE13, LE15]}}
  - {jru: {message: 21, symbols: {LE09: 1, LE11: 1, LE13: 1, LE15: 1}}}
  - {jru: {message: 11, M_DRIVERACTIONS: [7, 8, 9, 10]}}
always:
  - {mode: $mode}
  - {level: $level}
  - {session: established}
  - {connection: {radio: established}}
end:
  - {mode: unchanged}
  - {level: L0}
  - {dmi: {shown: LE01, hidden: LE07}}
  - {tiu: {service_brake: released}}
  - {session: established}
  - {connection: {radio: established}}
