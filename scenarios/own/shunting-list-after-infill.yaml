# yaml-language-server: $schema=../../docs/scenario.schema.json
id: srs.shunting-list-after-infill
title: An infill MA leaves a nearer shunting area its list of groups
source: own
requirements: [SUBSET-026 3.8.5.1 b, SUBSET-026 3.12.4.4, SUBSET-026 4.4.8.1.1 b]
combinations: {L1: FS}
steps:
  - step: 1
    do:
      balise:
        packets:
          - {packet: 12, L_ENDSECTION: 500 m}
          - 21
          - 27
          - {packet: 5, D_LINK: 490 m, NID_BG: 900, Q_LINKREACTION: 2}
          - {packet: 80, M_MAMODE: SH, D_MAMODE: 150 m, L_ACKMAMODE: 100 m}
          - {packet: 49, groups: []}
  - step: 2
    do: {balise: {Q_LINK: 0, packets: [{packet: 136, NID_BG: 900}, {packet: 12, L_ENDSECTION: 1000 m}]}}
  - step: 3
    do: [{drive: {to: 70 m ahead}}, {acknowledge: ack SH}]
    expect: {mode: SH}
  - step: 4
    note: The list is empty, so no group may be passed.
    do: {balise: {packets: []}}
    expect: {mode: TR}
