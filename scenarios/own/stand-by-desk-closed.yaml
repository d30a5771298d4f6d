# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.stand-by-desk-closed
title: A level order is rejected in stand-by with the desk closed
source: own
requirements: ["SUBSET-026 4.8.4 [2]"]
combinations: {L1: SB}
steps:
  - step: 1
    do: [{train: {cab: none}}, {balise: {packets: [{packet: 41, M_LEVELTR: L0}]}}]
    expect: {jru: {message: 6}}
    expect_no: {level: L0}
control:
  - do: [{drive: stop}, {train: {cab: a}}, {procedure: start_of_mission}]
  - {do: {resend: 1}, expect: {level: L0}}
