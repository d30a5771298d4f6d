# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.balise-cover
title: A balise is ignored under a cover that the driver has set, and obeyed once that is removed
source: own
requirements: [SUBSET-026 3.15.9.2, SUBSET-026 3.15.9.3 a, SUBSET-026 3.15.9.5 c, SUBSET-027 4.2.4.28, SUBSET-027 4.2.4.29]
combinations: {L1: SB}
alternatives: {cover: [kept, removed]}
steps:
  - step: 1
    note: The code is for marker 5 in country 352, and 10 days.
    do: {enter: {set_vbc: 677893}}
    expect: {jru: {message: 28, NID_VBCMK: 5, NID_C: 352, T_VBC: 10}}
  - step: 2
    when: {cover: removed}
    do: {enter: {remove_vbc: 5472}}
    expect: {jru: {message: 29, NID_VBCMK: 5, NID_C: 352}}
  - step: 3
    do: {procedure: start}
    expect: {mode: SR}
  - step: 4
    do: {balise: {count: 1, packets: [{packet: 0, NID_VBCMK: 5}, {packet: 137, Q_DIR: 2, Q_SRSTOP: 0}]}}
    expect: {mode: TR, when: {cover: removed}}
    expect_no: {mode: TR, when: {cover: kept}}
  - step: 5
    when: {cover: kept}
    note: Another marker is not covered.
    do: {balise: {count: 1, packets: [{packet: 0, NID_VBCMK: 6}, {packet: 137, Q_DIR: 2, Q_SRSTOP: 0}]}}
    expect: {mode: TR}
