# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.stm-version
title: An STM of another major version is disconnected
source: own
requirements: [SUBSET-035 7.1.2.2]
combinations: {L1: FS}
alternatives: {major: [3, 5]}
start: {stm: CS, stms: 2}
steps:
  - step: 1
    do:
      - power: {device: stm, on: false}
      - {when: {major: 3}, stm_order: {alter: {number: 1, values: {N_VERMAJOR: 3}}}}
      - {when: {major: 5}, stm_order: {alter: {number: 1, values: {N_VERMAJOR: 5}}}}
      - power: {device: stm, on: true}
    expect: {stm: {function: control, event: close}}
    expect_no: {stm: {function: control, packets: [1]}}
end: [{connection: {control: closed}}, {mode: unchanged}, {tiu: unchanged}]
control:
  - note: The other STM restarts with version 4, and is answered.
    do:
      - power: {device: stm, ntc: Y, on: false}
      - power: {device: stm, ntc: Y, on: true}
    expect: {stm: {ntc: Y, function: control, packets: [{packet: 1, N_VERMAJOR: 4}]}}
