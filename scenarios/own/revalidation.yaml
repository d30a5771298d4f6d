# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.revalidation
title: The data of the last mission is revalidated without being entered again
source: own
requirements: [SUBSET-026 5.4.3.2 S1, SUBSET-026 5.4.3.2 S12, SUBSET-026 5.4.3.2 S13, SUBSET-026 4.10]
combinations: {L1: SR, L2: SR}
start:
  do:
    - enter: {train_data: {length_m: 345}}
    - enter: {running_number: 2468}
steps:
  - step: 1
    do: {train: {cab: none}}
    wait: 10 s
  - step: 2
    do: [{train: {cab: a}}, {procedure: revalidation}]
    expect:
      - jru: {message: 2, L_TRAIN: 345}
      - {radio: {message: 129, packets: [{packet: 11, L_TRAIN: 345}]}, when: {level: L2}}
      - {radio: {message: [136, 157], packets: [{packet: 5, NID_OPERATIONAL: 0x2468FFFF}]}, when: {level: L2}}
  - step: 3
    do: {procedure: start}
    expect: {mode: SR}
