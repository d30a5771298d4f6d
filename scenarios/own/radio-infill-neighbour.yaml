# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.radio-infill-neighbour
title: The next infill unit is called early only with a second session, and takes over at its own area
source: own
requirements: [SUBSET-026 3.9.3.5, SUBSET-026 3.9.3.6]
combinations: {L1: FS}
steps:
  - step: 1
    do: {balise: {packets: [133]}}
    expect: {radio: {riu: 70, message: 153}, within: 10 s}
    expect_no: {radio: {riu: 70, message: 129}}
  - step: 2
    do: {radio: {riu: 70, message: 24, packets: [{packet: 143, NID_RIU: 71}]}}
    expect: {when: {radio_sessions: 2}, radio: {riu: 71, message: 159}, within: 10 s}
    expect_no:
      - radio: {riu: 70, message: 156}
      - radio: {riu: 71, message: 153}
      - {when: {radio_sessions: 1}, radio: {riu: 71, event: connect}}
  - step: 3
    do: {balise: {packets: [{packet: 133, NID_RIU: 71, NID_BG: 9001}]}}
    expect:
      - radio: {riu: 70, message: 156}
      - {radio: {riu: 71, message: 153, NID_BG: 9001, Q_INFILL: 0}, within: 15 s}
