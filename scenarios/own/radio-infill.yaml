# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.radio-infill
title: The train calls an infill unit, takes its MA, reports the main signal and ends the session
source: own
requirements: [SUBSET-026 3.9.3.10, SUBSET-026 3.9.3.16, SUBSET-026 3.5.5.1, SUBSET-027 4.2.4.5, SUBSET-027 4.2.4.8]
combinations: {L1: FS}
alternatives: {ended_by: [group, unit, level, mission]}
steps:
  - step: 1
    do:
      balise:
        packets:
          - {packet: 12, L_ENDSECTION: 330 m ahead}
          - {packet: 5, D_LINK: 300 m ahead}
          - {packet: 133, D_INFILL: 60 m ahead}
    expect_no: {radio: {event: connect}}
  - step: 2
    do: {drive: {to: infill_area}}
    expect:
      - radio: {riu: 70, event: connect}
      - {radio: {riu: 70, message: 153, NID_C: 352, NID_BG: 9000, Q_INFILL: 0}, within: 10 s}
      - {jru: {message: 5, NID_RIU: 70, carries: {message: 153}}, within: 15 s}
  - step: 3
    do: {radio: {riu: 70, message: 37, cyclic: true, packets: [136, 12, 21, 27]}}
    note: The old MA ends less than 300 m ahead, which allows no train 100 km/h.
    expect:
      - speed: {permitted_kmh: {min: 100}}
      - jru: {message: 8, NID_RIU: 70, carries: {message: 37}}
  - step: 4
    do: {balise: {at: link}}
    expect: {radio: {riu: 70, message: 153, NID_BG: 9000, Q_INFILL: 1}}
    expect_no: {radio: {riu: 70, message: 156}}
  - step: 5
    do:
      - {when: {ended_by: group}, balise: {packets: [{packet: 133, Q_RIU: 0}]}}
      - {when: {ended_by: unit}, radio: {riu: 70, message: 24, packets: [{packet: 143, Q_RIU: 0}]}}
      - {when: {ended_by: level}, balise: {packets: [{packet: 41, M_LEVELTR: L0}]}}
      - {when: {ended_by: mission}, drive: stop}
      - {when: {ended_by: mission}, train: {cab: none}}
    expect:
      - radio: {riu: 70, message: 156}
      - {radio: {riu: 70, event: disconnect}, within: 5 s}
never: {level: [L2, L3]}
end: {session: none}
