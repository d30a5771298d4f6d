# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.linking-reaction
title: A linked group that is missing brings the reaction which linking orders
source: own
requirements: [SUBSET-026 3.16.2.3.1, SUBSET-026 3.16.2.6.1]
combinations: {L1: FS}
alternatives: {reaction: [trip, brake]}
steps:
  - step: 1
    do:
      balise:
        packets:
          - {when: {reaction: trip}, packet: 5, D_LINK: 30 m, Q_LOCACC: 1, Q_LINKREACTION: 0}
          - {when: {reaction: brake}, packet: 5, D_LINK: 30 m, Q_LOCACC: 1, Q_LINKREACTION: 1}
  - step: 2
    note: The window ends 1 m past the group, for the antenna, which is up to 12.5 m behind the front.
    do: {drive: {to: link + 1 m, front: min_safe}}
    expect:
      - {when: {reaction: trip}, mode: TR, within: 4 s}
      - {when: {reaction: brake}, tiu: {service_brake: applied}, within: 4 s}
      - {jru: {message: 12, M_ERROR: 0}, within: 4 s}
