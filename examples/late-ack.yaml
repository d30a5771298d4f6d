# yaml-language-server: $schema=../docs/scenario.schema.json
id: my.late-ack
title: The brake comes 5 s after an unacknowledged change to level 0
requirements: [SUBSET-026 5.10.4.2]
combinations: {L0: [UN, SB]}
start: {entered_from: L1}
steps:
  - {step: 1, expect: {dmi: {shown: ack L0}}}
  - {step: 2, wait: 5 s, expect_no: {tiu: {service_brake: applied}}, clause: SUBSET-026 5.10.4.2}
  - {step: 3, expect: {tiu: {service_brake: applied}, by: switch + 6 s}, clause: SUBSET-026 5.10.4.2}
  - step: 4
    do: {acknowledge: ack L0}
    expect:
      - tiu: {service_brake: released}
      - jru: {message: 11, M_DRIVERACTIONS: 6}
end: [{mode: unchanged}, {level: L0}]
