# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.metal-mass-level-0
title: In level 0 the alarm of the balise antenna is ignored for 300 m at a time
source: own
requirements: [SUBSET-026 3.15.7.2]
combinations: {L0: UN}
note: The node has to raise its antenna's alarm while the train input metal_mass is true.
start: {speed: 72 km/h}
steps:
  - {step: 1, do: {train: {metal_mass: true}}, wait: 10 s}
  - {step: 2, do: {train: {metal_mass: false}}, wait: 2 s}
  - step: 3
    note: The odometer may be 20 m out after 300 m, which is 1 s.
    do: {train: {metal_mass: true}}
    wait: 14 s
    expect: {tiu: {emergency_brake: applied}, within: 3.5 s}
never: {tiu: {emergency_brake: applied}, until: step 3 + 14 s}
