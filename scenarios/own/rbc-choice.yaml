# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.rbc-choice
title: The last RBC and the short number each lead to a session, whose RBC is then the stored one
source: own
requirements: [SUBSET-026 5.4.3.2 S3, SUBSET-026 5.4.3.3, SUBSET-026 3.18.4.3.4, SUBSET-027 4.2.4.24]
combinations: {L2: SB}
alternatives: {choice: [last_rbc, short_number]}
steps:
  - {step: 1, do: {power: {on: false}}, wait: 2 s}
  - step: 2
    note: The mobile gets time to register.
    do: [{power: {on: true}}, {enter: {driver_id: "1234"}}, {enter: {level: {level: l2}}}]
    wait: 45 s
    expect_no: {radio: {event: connect}}
  - step: 3
    do: {press: $choice}
    expect:
      - {jru: {message: 24, Q_RBCENTRY: 0}, when: {choice: last_rbc}}
      - {jru: {message: 24, Q_RBCENTRY: 1}, when: {choice: short_number}}
      - {radio: {message: 157}, within: 10 s}
  - {step: 4, wait: 5 s}
  - step: 5
    do: {radio: {message: 24, packets: [{packet: 42, Q_DIR: 2, Q_RBC: 0}]}}
    expect: {radio: {event: disconnect}, within: 5 s}
  - step: 6
    note: The change of mode is reported to the RBC that is stored.
    do: [{train: {non_leading: true}}, {press: non_leading}]
    expect: {radio: {event: connect, rbc: 7}, within: 5 s}
