# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.linking-direction
title: A linked group that is passed the wrong way trips the train
source: own
requirements: [SUBSET-026 3.16.2.3.2, "SUBSET-026 4.6.3 [66]"]
combinations: {L1: FS}
steps:
  - {step: 1, do: {balise: {packets: [{packet: 5, D_LINK: 20 m, Q_LINKORIENTATION: 0}]}}}
  - step: 2
    do: {balise: {at: link}}
    expect: [{tiu: {emergency_brake: applied}, within: 1 s}, {mode: TR}]
