# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.curve-sr-distance
title: In SR the train is braked for the end of the distance that the RBC has given
source: own
requirements: [SUBSET-026 4.4.11.1.3 b, SUBSET-026 3.13.8.3.3, SUBSET-026 3.13.10.4.13.1]
note: >-
  At 36 km/h ± 2 % the EBI lies 124 to 133 m before the end. The window opens 10 m earlier still, for the doubt
  that has grown since the last group, and closes 1 s later, for the time that the message may take.
combinations: {L2: SR}
start: {national_values: {Q_NVINHSMICPERM: 1, Q_NVSBTSMPERM: 0}}
steps:
  - {step: 1, do: [{press: speed_info}, {drive: {speed: 36 km/h, reach: true}}], wait: 3 s}
  - {step: 2, do: {radio: {message: 2, D_SR: 220 m}}}
  - step: 3
    do: {drive: {to: 77 m ahead, front: max_safe}}
    expect:
      - {tiu: {emergency_brake: applied}, within: 4.4 s}
      - {speed: {status: intervention, target_kmh: 0, target_distance_m: {min: 100, max: 140}}, within: 4.4 s}
  - {step: 4, do: {drive: stop}, expect: {tiu: {emergency_brake: released}}}
end: {mode: SR}
