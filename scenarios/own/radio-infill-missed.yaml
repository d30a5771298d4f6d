# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.radio-infill-missed
title: The infill unit learns that the train has missed the group at the main signal
source: own
requirements: [SUBSET-026 3.9.3.10]
combinations: {L1: FS}
steps:
  - step: 1
    do: {balise: {packets: [{packet: 5, D_LINK: 150 m ahead}, 133]}}
    expect: {radio: {riu: 70, message: 153, Q_INFILL: 0}, within: 10 s}
  - step: 2
    do: {drive: {to: link}}
    expect_no: {radio: {riu: 70, message: 153, Q_INFILL: 1}}
  - step: 3
    note: The window of the group ends 12 m beyond it, for the min safe position of the antenna.
    do: {drive: {to: link + 60 m}}
    expect: {radio: {riu: 70, message: 153, NID_BG: 9000, Q_INFILL: 1}, since: step 2, by: step 3 + 1.5 s}
