# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.level-order-deletion
title: A level announcement is deleted on entering SR, and kept on entering TR
source: own
requirements: [SUBSET-026 4.10]
combinations: {L1: FS}
alternatives: {entered: [SR, TR]}
start:
  level_order: {to: L0, ahead: 500 m}
steps:
  - step: 1
    when: {entered: SR}
    do: [{drive: stop}, {press: override}]
    expect: [{mode: SR}, {dmi: {hidden: announce L0}}]
  - step: 1
    when: {entered: TR}
    do: {procedure: trip}
    expect: {mode: TR}
end:
  - {mode: $entered}
  - {when: {entered: SR}, level_order: none}
  - {when: {entered: TR}, level_order: L0}
