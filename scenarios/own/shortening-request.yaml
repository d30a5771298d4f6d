# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.shortening-request
title: A shorter movement authority is accepted only in rear of its indication limit
source: own
requirements: [SUBSET-026 3.8.6.1]
note: >-
  At 72 km/h ± 2 % the indication limit lies 564 to 603 m before the new end (685 m in SRS 3.6.0), and the permitted
  speed limit at most 498 m before it. The max safe front end is 11 to 30 m ahead of the true one.
combinations: {L2: FS}
alternatives: {answer: [granted, rejected]}
start: {national_values: {Q_NVINHSMICPERM: 1, Q_NVSBTSMPERM: 0}}
steps:
  - {step: 1, do: {drive: {speed: 72 km/h, acceleration: 2 m/s2, reach: true}}, wait: 2 s}
  - step: 2
    when: {answer: granted}
    do: {radio: {message: 9, packets: [{packet: 15, L_ENDSECTION: 760 m ahead}]}}
    expect: {radio: {message: 137}}
    expect_no: {radio: {message: 138}}
  - step: 3
    when: {answer: granted}
    note: The new end is supervised.
    do: {drive: {to: eoa - 417 m, front: max_safe}}
    expect: {tiu: {emergency_brake: applied}, within: 3 s}
  - step: 2
    when: {answer: rejected}
    do: {radio: {message: 9, packets: [{packet: 15, L_ENDSECTION: 560 m ahead}]}}
    expect: {radio: {message: 138}}
    expect_no:
      - radio: {message: 137}
      - {tiu: {emergency_brake: applied}, for: 12 s}
