# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.session-versions
title: A session is set up with an RBC of version 2.0 and with one of 2.1
source: own
requirements: [SUBSET-026 3.5.3.7, SUBSET-026 3.17.3.11]
combinations: {L1: SR}
alternatives: {rbc: ["2.0", "2.1"]}
start: {rbc_version: $rbc}
steps:
  - step: 1
    note: The time allows for registering with the network.
    do: {balise: {packets: [42]}}
    expect:
      - {radio: {message: 159}, within: 60 s, when: {srs: 3.4.0}}
      - when: {srs: 3.6.0, rbc: "2.0"}
        note: An older RBC gets the telephone numbers (SUBSET-026 v3.6.0 6.6.4.1.2).
        radio: {message: 159, packets: [3]}
        within: 60 s
      - when: {srs: 3.6.0, rbc: "2.1"}
        note: The train tells its system versions (SUBSET-026 v3.6.0 3.5.3.7 d).
        radio: {message: 159, packets: [2]}
        within: 60 s
      - {jru: {message: 9, carries: {message: 8}}, within: 65 s}
  - step: 2
    do: {radio: {message: 3, packets: [15, 21, 27, {packet: 41, M_LEVELTR: L2}]}}
    expect: [{level: L2}, {mode: FS}]
end: [{level: L2}, {session: established}]
