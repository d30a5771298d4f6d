# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.version-1-rbc
title: A session with an RBC of version 1 runs in the layouts of version 1
source: own
requirements: [SUBSET-026 6.6.3.4.4, SUBSET-026 6.6.3.4.5, SUBSET-026 6.6.3.2]
combinations: {L1: FS}
alternatives: {rbc: ["1.0", "1.1"]}
start: {rbc_version: $rbc}
steps:
  - step: 1
    note: Only version 1 has M_AXLELOAD in packet 11. The time allows for registering with the network.
    do: {balise: {packets: [42]}}
    expect:
      - {radio: {message: 159}, within: 60 s}
      - radio: {message: 129, packets: [{packet: 11, M_LOADINGGAUGE: 0, M_AXLELOAD: {min: 32, max: 50}}]}
        within: 65 s
      - {jru: {message: 10, carries: {message: 129}}, within: 65 s}
      - {jru: {message: 9, carries: {message: 8}}, within: 65 s}
  - step: 2
    do: {radio: {message: 3, M_ACK: 1, packets: [15, 21, 27, {packet: 41, M_LEVELTR: L2}]}}
    expect: [{radio: {message: 146}}, {level: L2}]
  - step: 3
    note: Message 15 has no D_REF here, and 0 stands for an accepted stop.
    do: {radio: {message: 15, NID_EM: 1}}
    expect: {radio: {message: 147, NID_EM: 1, Q_EMERGENCYSTOP: 0}}
end: [{mode: FS}, {level: L2}, {session: established}]
