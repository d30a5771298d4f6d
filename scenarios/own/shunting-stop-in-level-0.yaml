# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.shunting-stop-in-level-0
title: Danger for shunting trips the train in level 1, and not in level 0
source: own
requirements: ["SUBSET-026 4.8.3 [13]", "SUBSET-026 4.6.3 [49]"]
combinations: {L0: SH, L1: SH}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 132, Q_ASPECT: 0}]}}
    expect: {when: {level: L1}, mode: TR}
    expect_no: {when: {level: L0}, mode: TR}
