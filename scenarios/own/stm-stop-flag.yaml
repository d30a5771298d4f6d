# yaml-language-server: $schema=../../docs/scenario.schema.json
id: srs.stm-stop-flag
title: An STM is told when its data entry is over, by a time-out or a closed desk
source: own
requirements: [SUBSET-035 10.7.4.3]
combinations: {L1: FS}
alternatives: {cause: [timeout, desk]}
start:
  stm: CS
  do: {stm_order: {withhold: [179]}}
steps:
  - step: 1
    do: {enter: {train_data: {length_m: 200, max_speed_kmh: 120, brake_percentage: 100}}}
    expect: {stm: {packets: [{packet: 184, M_DATAENTRYFLAG: 1}]}}
  - step: 2
    when: {cause: timeout}
    expect: {stm: {packets: [{packet: 184, M_DATAENTRYFLAG: 0}]}, within: 13 s}
  - step: 2
    when: {cause: desk}
    do: {train: {cab: none}}
    expect: {stm: {packets: [{packet: 184, M_DATAENTRYFLAG: 0}]}}
