# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5a.7
title: No order is given when the active STM also serves the announced level
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 10.2.1.2]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
start: {stm: DA, speed: 36 km/h, look_up: {Y: [X, Y]}, check: {stm_state: CS, ntc: Y}}
steps:
  - step: 1
    do: {use: announcement}
    expect: {use: shown}
    expect_no: [{use: any-order, for: 10 s}, {use: any-order, ntc: Y, for: 10 s}]
end: [{stm_state: CS, ntc: Y}, {use: still-in-level-x}]
