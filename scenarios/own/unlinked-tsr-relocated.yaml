# yaml-language-server: $schema=../../docs/scenario.schema.json
id: srs.unlinked-tsr-relocated
title: A restriction from an unlinked group keeps its place when linking corrects the position
source: own
requirements: [SUBSET-026 3.6.4.3, SUBSET-026 3.6.4.7]
combinations: {L1: FS}
steps:
  - step: 1
    do:
      balise:
        packets:
          - {packet: 12, L_ENDSECTION: 9000 m}
          - {packet: 21, length: 10000 m}
          - {packet: 27, length: 10000 m}
          - {packet: 5, D_LINK: 8000 m, Q_LOCACC: 1, Q_LINKREACTION: 2}
  - step: 2
    do:
      - balise: {at: link, lay_only: true, packets: []}
      - drive: {to: link - 700 m, speed: 100 km/h}
      - drive: {speed: 18 km/h, reach: true}
      - balise:
          at: link - 50 m
          Q_LINK: 0
          NID_BG: 77
          packets: [{packet: 65, NID_TSR: 1, D_TSR: 250 m, L_TSR: 100 m, Q_FRONT: 1, V_TSR: 40 km/h}]
  - step: 3
    note: The restriction lies from 200 m to 300 m past the linked group.
    do: {drive: {to: link + 205 m}}
  - step: 4
    note: On the approach 40 km/h is permitted too, but then the restriction is still the target.
    expect_still:
      - {speed: {permitted_kmh: 40, target_kmh: {not: 40}}, for: 16 s, when: {srs: 3.4.0}}
      - when: {srs: 3.6.0}
        note: With no pre-indication, no target is shown this far from the end (SUBSET-026 v3.6.0 3.13.10).
        speed: {permitted_kmh: 40, monitoring: ceiling}
        for: 16 s
