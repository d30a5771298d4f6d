# yaml-language-server: $schema=../../docs/scenario.schema.json
id: srs.shunting-stop-conditional-order
title: A conditional order that keeps level 0 does not make danger for shunting count
source: own
requirements: ["SUBSET-026 4.8.3 [13]", SUBSET-026 5.10.3.14.2]
combinations: {L0: SH}
steps:
  - step: 1
    do:
      balise:
        packets: [{packet: 46, levels: [{M_LEVELTR: L1}, {M_LEVELTR: L0}]}, {packet: 132, Q_ASPECT: 0}]
    expect_no: {mode: TR}
