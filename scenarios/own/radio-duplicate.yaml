# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.radio-duplicate
title: A message that asks for it is acknowledged, and its duplicate is out of sequence
source: own
requirements: [SUBSET-026 3.16.3.5.1, SUBSET-026 3.16.3.3.3, SUBSET-026 3.16.4.2]
combinations: {L2: FS}
steps:
  - step: 1
    do: [{link: {duplicate: RTM}}, {radio: {message: 24, M_ACK: 1}}]
    expect:
      - radio: {message: 146}
      - radio: {message: 136, packets: [{packet: 4, M_ERROR: 4}]}
