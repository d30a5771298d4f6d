# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.linking-unannounced
title: With linking in use, a group that is marked linked and not announced is ignored
source: own
requirements: [SUBSET-026 3.16.2.4.3]
combinations: {L1: FS}
steps:
  - {step: 1, do: {balise: {packets: [{packet: 5, D_LINK: 500 m}]}}}
  - step: 2
    do: {balise: {packets: [{packet: 41, M_LEVELTR: L0}]}}
    expect_no: {level: L0}
end: [{mode: FS}, {tiu: unchanged}]
control:
  - do: {balise: {Q_LINK: 0, packets: [{packet: 41, M_LEVELTR: L0}]}}
    expect: {level: L0}
