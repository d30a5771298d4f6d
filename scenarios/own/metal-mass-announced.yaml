# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.metal-mass-announced
title: The alarm of the balise antenna is ignored over an announced metal mass, and not beyond it
source: own
requirements: [SUBSET-026 3.12.1.2.1.2, SUBSET-026 3.12.1.3]
combinations: {L1: [FS, SR]}
note: The node has to raise its antenna's alarm while the train input metal_mass is true.
start: {speed: 18 km/h}
steps:
  - {step: 1, do: {balise: {packets: [{packet: 67, D_TRACKCOND: 30 m ahead, L_TRACKCOND: 60 m}]}}}
  - {step: 2, do: {drive: {to: condition + 15 m, front: exact}}}
  - {step: 3, do: {train: {metal_mass: true}}, wait: 7 s, expect_no: {tiu: {emergency_brake: applied}}}
  - {step: 4, do: [{train: {metal_mass: false}}, {drive: {to: condition_end + 50 m, front: exact}}]}
  - {step: 5, do: {train: {metal_mass: true}}, expect: {tiu: {emergency_brake: applied}}}
always: {mode: unchanged, until: step 5}
