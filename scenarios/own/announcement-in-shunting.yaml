# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.announcement-in-shunting
title: A level announcement is rejected in shunting
source: own
requirements: ["SUBSET-026 4.8.4 [7]"]
combinations: {L1: SH}
steps:
  - {step: 1, do: {balise: {packets: [{packet: 41, M_LEVELTR: L0, D_LEVELTR: 0}]}}}
  - step: 2
    do: [{drive: stop}, {press: exit_shunting}]
    expect: {mode: SB}
    expect_no: {level: L0}
end: {mode: SB}
