# yaml-language-server: $schema=../../docs/scenario.schema.json
id: srs.unreadable-group-in-window
title: A group that cannot be read at all is braked for, even inside an expectation window
source: own
requirements: [SUBSET-026 3.16.2.2.1, SUBSET-026 3.16.2.5.1]
combinations: {L1: FS}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 5, D_LINK: 60 m, Q_LOCACC: 5, Q_LINKREACTION: 2}]}}
  - step: 2
    do: {balise: {at: link, telegrams: [{hex: "A0 00 00"}, {hex: "A0 00 00"}]}}
    expect:
      - {tiu: {service_brake: applied}, within: 8 s}
      - {jru: {message: 12, M_ERROR: 2}, within: 8 s}
