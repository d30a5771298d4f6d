# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.route-unsuitable
title: A route that the train does not suit is named to the driver, and supervised as the end of authority
source: own
requirements: [SUBSET-026 3.7.3.1, SUBSET-026 3.7.3.2, SUBSET-026 3.12.2]
combinations: {L2: FS}
alternatives: {kind: [loading_gauge, axle_load, traction]}
note: The lab's train has gauge G1 and axle load category 4. No engine is made for traction system 1023.
start: {speed: 36 km/h}
steps:
  - step: 1
    do:
      radio:
        message: 24
        packets:
          - packet: 70
            suitabilities:
              - {D_SUITABILITY: 300 m ahead, Q_SUITABILITY: 0, M_LINEGAUGE: 0101b}
              - {D_SUITABILITY: 0, Q_SUITABILITY: 1, M_AXLELOADCAT: 4}
    expect_no: {dmi: {message: [unsuitable_loading_gauge, unsuitable_axle_load]}}
  - step: 2
    do:
      radio:
        message: 24
        packets:
          - packet: 70
            suitabilities:
              - {when: {kind: loading_gauge}, D_SUITABILITY: 300 m ahead, Q_SUITABILITY: 0, M_LINEGAUGE: 1110b}
              - {when: {kind: axle_load}, D_SUITABILITY: 300 m ahead, Q_SUITABILITY: 1, M_AXLELOADCAT: 3}
              - when: {kind: traction}
                D_SUITABILITY: 300 m ahead
                Q_SUITABILITY: 2
                M_VOLTAGE: 5
                NID_CTRACTION: 1023
    expect:
      - {when: {kind: loading_gauge}, dmi: {message: unsuitable_loading_gauge}}
      - {when: {kind: axle_load}, dmi: {message: unsuitable_axle_load}}
      - {when: {kind: traction}, dmi: {message: unsuitable_traction}}
      - {speed: {target_kmh: 0, target_distance_m: {max: 300}}, within: 25 s}
      - {dmi: {shown: brake}, within: 26 s, lasts: false}
  - {step: 3, do: {drive: stop}}
  - step: 4
    do:
      radio:
        message: 24
        packets:
          - {when: {kind: loading_gauge}, packet: 70, D_SUITABILITY: 2000 m ahead, Q_SUITABILITY: 0, M_LINEGAUGE: 1}
          - {when: {kind: axle_load}, packet: 70, D_SUITABILITY: 2000 m ahead, Q_SUITABILITY: 1, M_AXLELOADCAT: 9}
          - {when: {kind: traction}, packet: 70, Q_TRACKINIT: 1, D_TRACKINIT: 0}
    expect:
      - dmi: {no_message: [unsuitable_loading_gauge, unsuitable_axle_load, unsuitable_traction]}
      - speed: {permitted_kmh: 160}
end: {mode: FS}
