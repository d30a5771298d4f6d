# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.free-track-ahead
title: Track ahead free is passed on to the RBC only with an order to level 2 or 3
source: own
requirements: ["SUBSET-026 4.8.3 [9]"]
combinations: {L1: SR}
start: {session: established}
steps:
  - step: 1
    do: {balise: {packets: [90]}}
    expect_no: {radio: {message: 132}}
control:
  - do: {balise: {packets: [{packet: 41, M_LEVELTR: L2, D_LEVELTR: 500 m}]}}
  - {do: {resend: 1}, expect: {radio: {message: 132, packets: [9]}}}
