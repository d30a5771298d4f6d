# yaml-language-server: $schema=../../docs/scenario.schema.json
id: srs.running-number-zeros
title: An STM is given the RBC's running number digit for digit
source: own
requirements: [SUBSET-026 7.5.1.92, SUBSET-035 10.4.1.8]
combinations: {L2: FS}
start: {stm: CS}
steps:
  - step: 1
    do: {radio: {message: 24, packets: [{packet: 140, NID_OPERATIONAL: 0x0815FFFF}]}}
    expect: {stm: {packets: [{packet: 177, NID_OPERATIONAL_STM: 0x0815FFFF}]}}
