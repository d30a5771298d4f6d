# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.radio-old-stamp
title: A message older than the one before is rejected
source: own
requirements: [SUBSET-026 3.16.3.3.3, SUBSET-026 3.16.4.2]
combinations: {L2: FS}
steps:
  - step: 1
    do: {radio: {message: 24, T_TRAIN: 1, packets: [&order {packet: 41, M_LEVELTR: L3}]}}
    expect: {radio: {message: 136, packets: [{packet: 4, M_ERROR: 4}]}}
end: {level: L2}
control:
  - {do: {radio: {message: 24, packets: [*order]}}, expect: {level: L3}}
