# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.announcement-in-shunting
title: In shunting a level announcement is rejected, and an immediate order waits for the exit
source: own
requirements: ["SUBSET-026 4.8.4 [7]"]
combinations: {L1: SH}
alternatives: {order: [announced, immediate]}
steps:
  - {step: 1, when: {order: announced}, do: {balise: {packets: [{packet: 41, M_LEVELTR: L0, D_LEVELTR: 0}]}}}
  - {step: 1, when: {order: immediate}, do: {balise: {packets: [{packet: 41, M_LEVELTR: L0}]}}}
  - {step: 2, do: {drive: stop}, expect_no: {level: L0, since: start}}
  - step: 3
    do: {press: exit_shunting}
    expect: [{mode: SB}, {when: {order: immediate}, jru: {message: 1, M_LEVEL: L0}}]
    expect_no: {when: {order: announced}, level: L0}
end: {mode: SB}
