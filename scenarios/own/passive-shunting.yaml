# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.passive-shunting
title: Opening a desk in Passive Shunting resumes shunting, unless the trackside has ordered it to stop
source: own
requirements: [SUBSET-026 4.4.20, SUBSET-026 4.6.3]
combinations: {L0: PS, L1: PS, L2: PS}
alternatives: {order: [none, stop]}
exclude: [{level: L0, order: stop}, {level: L2, order: stop}]
steps:
  - {step: 1, when: {order: stop}, do: [{balise: {packets: [135]}}, {drive: stop}]}
  - step: 2
    do: {train: {cab: a}}
    expect: [{when: {order: none}, mode: SH}, {when: {order: stop}, mode: SB}]
end: {level: unchanged}
