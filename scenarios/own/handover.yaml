# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.handover
title: The train passes from one RBC to the next, with as many sessions as it can hold
source: own
requirements: [SUBSET-026 3.15.1.3.1, SUBSET-026 3.15.1.3.2, SUBSET-026 3.15.1.3.3, SUBSET-026 5.15.1.4]
combinations: {L2: [FS, OS], L3: FS}
alternatives: {order: [radio, balise]}
exclude: [{mode: OS, order: balise}, {level: L3, order: radio}]
steps:
  - step: 1
    do:
      - when: {order: radio}
        radio:
          message: 24
          packets: &order [{packet: 131, D_RBCTR: 150 m ahead, NID_RBC: 8, NID_RADIO: 0x1234FFFFFFFFFFFF}]
      - {when: {order: balise}, balise: {packets: *order}}
    expect: {when: {radio_sessions: 2}, radio: {rbc: 8, event: connect}}
    expect_no: {when: {radio_sessions: 1}, radio: {rbc: 8, event: connect}}
  - step: 2
    when: {radio_sessions: 2}
    expect:
      - {radio: {rbc: 8, message: 129}, within: 10 s}
      - {jru: {message: 10, NID_RBC: 8, carries: {message: 129}}, within: 15 s}
  - step: 3
    do: {drive: {to: handover}}
    expect:
      - radio: {rbc: 7, message: 136}
      - {when: {radio_sessions: 2}, radio: {rbc: 8, message: 136}}
  - step: 4
    do: {drive: {to: handover, front: min_safe_rear}}
    note: The handing-over RBC answers this report with the order to terminate.
    expect:
      - radio: {rbc: 7, message: 136}
      - {radio: {rbc: 7, message: 156}, within: 20 s}
      - {radio: {rbc: 7, event: disconnect}, within: 25 s}
  - step: 5
    when: {radio_sessions: 1}
    expect:
      - {radio: {rbc: 8, message: 136}, within: 35 s}
      - {radio: {rbc: 8, message: 129}, within: 35 s}
  - step: 6
    do: {radio: {rbc: 8, message: 16}}
    expect: [{mode: TR}, {radio: {rbc: 8, message: 147}}]
never:
  - {tiu: {service_brake: applied, emergency_brake: applied}, until: step 6}
  - {radio: {rbc: 7, message: 156}, until: step 3}
  - {radio: {rbc: 8, message: 156}}
