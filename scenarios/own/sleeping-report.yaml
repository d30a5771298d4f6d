# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.sleeping-report
title: The RBC is called to be told of the entry to SL and of the exit from it
source: own
requirements: [SUBSET-026 4.4.6.1.10 b, SUBSET-026 3.5.3.4 c]
combinations: {L2: SB}
steps:
  - step: 1
    do: {train: {cab: none}}
    expect: {radio: {event: disconnect}, within: 5 s}
  - step: 2
    do: {train: {sleeping: true}}
    expect: {radio: {message: 136, packets: [{packet: 0, M_MODE: SL}]}, within: 10 s}
  - step: 3
    note: The RBC orders the end of that session.
    wait: 10 s
  - step: 4
    do: {train: {sleeping: false}}
    expect: {radio: {message: 136, packets: [{packet: 0, M_MODE: SB}]}, within: 10 s}
