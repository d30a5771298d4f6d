# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3k.1
title: The train is braked in the level of an unpowered STM
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.1.1.1, SUBSET-035 10.3.3.4, SUBSET-035 10.3.3.8]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {speed: 36 km/h, unpowered: X, check: [{stm_state: NP}, {tiu: {emergency_brake: released}}]}
steps:
  - step: 1
    do: {use: immediate-order, levels: {use: ntc}}
    expect:
      - {tiu: {emergency_brake: applied}, within: 5 s}
      - {dmi: {message: ntc_not_available}, within: Ts21}
end: [{stm_state: NP}, {use: in-ntc}, {use: kept}]
