# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.handover-contact
title: T_NVCONTACT watches the handing-over RBC up to the border, and the accepting one beyond it
source: own
requirements: [SUBSET-026 3.16.3.4.1.2]
combinations: {L2: FS}
alternatives: {where: [before, beyond]}
start: {radio_sessions: 2, session: established, keep_alive: 2 s, speed: 20 km/h}
steps:
  - step: 1
    do:
      radio:
        message: 24
        packets:
          - {packet: 3, T_NVCONTACT: 12, M_NVCONTACT: 1}
          - {when: {where: before}, packet: 131, D_RBCTR: 600 m ahead, NID_RBC: 8}
          - {when: {where: beyond}, packet: 131, D_RBCTR: 100 m ahead, NID_RBC: 8}
    expect: {radio: {rbc: 8, message: 129}, within: 10 s}
  - step: 2
    when: {where: beyond}
    do: {drive: {to: handover}}
    expect: {radio: {rbc: 8, message: 136}}
  - step: 3
    note: The RBC that does not supervise the train falls silent.
    do:
      - {when: {where: before}, rbc: {nid_rbc: 8, keep_alive_ms: 0}}
      - {when: {where: beyond}, rbc: {nid_rbc: 7, keep_alive_ms: 0}}
    wait: 15 s
    expect_no: {tiu: {service_brake: applied}}
  - step: 4
    note: Now it speaks again, and the supervising one falls silent.
    do:
      - rbc: {keep_alive_ms: 2000}
      - {when: {where: before}, rbc: {nid_rbc: 7, keep_alive_ms: 0}}
      - {when: {where: beyond}, rbc: {nid_rbc: 8, keep_alive_ms: 0}}
    expect: {tiu: {service_brake: applied}, within: 13.5 s}
    expect_no: {tiu: {service_brake: applied}, for: 8 s}
