# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.track-condition-replaced
title: A track condition goes with newer ones, with the initial state, and with a shorter authority
source: own
requirements: [SUBSET-026 3.7.3.1, SUBSET-026 3.7.3.2, SUBSET-026 A.3.4]
combinations: {L2: FS}
alternatives: {by: [other, reset, authority]}
steps:
  - step: 1
    do:
      radio:
        message: 24
        packets:
          - packet: 68
            conditions:
              - {D_TRACKCOND: 60 m ahead, L_TRACKCOND: 20 m, M_TRACKCOND: 2}
              - {D_TRACKCOND: 200 m ahead, L_TRACKCOND: 100 m, M_TRACKCOND: 3}
    wait: 2 s
  - step: 2
    do:
      - when: {by: other}
        radio: {message: 24, packets: [{packet: 68, D_TRACKCOND: 150 m ahead, L_TRACKCOND: 10 m, M_TRACKCOND: 2}]}
      - when: {by: reset}
        radio: {message: 24, packets: [{packet: 68, Q_TRACKINIT: 1, D_TRACKINIT: 150 m ahead}]}
      - when: {by: authority}
        radio: {message: 3, packets: [{packet: 15, L_ENDSECTION: 150 m ahead}]}
    wait: 2 s
  - {step: 3, do: {radio: {message: 3, packets: [15, 21, 27]}}, wait: 2 s}
  - step: 4
    note: What lies in rear of the change stays.
    do: {drive: {speed: 36 km/h}}
    expect: {dmi: {shown: TC35}, within: 12 s}
  - step: 5
    do: {drive: {to: 200 m ahead}}
    wait: 1 s
  - {step: 6, expect_no: {dmi: {shown: [TC01, TC02, TC03]}}}
never: {dmi: {shown: [TC01, brake]}}
end: {mode: FS}
