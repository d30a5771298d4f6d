# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.tsr-inhibition
title: A revocable speed restriction from a balise is rejected once the RBC has inhibited them
source: own
requirements: ["SUBSET-026 4.8.3 [8]"]
combinations: {L2: FS}
steps:
  - {step: 1, do: {radio: {message: 24, packets: [64]}}}
  - step: 2
    do: {balise: {packets: [{packet: 65, NID_TSR: 1, D_TSR: 0, L_TSR: 500 m, V_TSR: 40 km/h}]}}
    expect_no: {speed: {permitted_kmh: 40}}
control:
  - note: Number 255 cannot be revoked.
    do: {balise: {packets: [{packet: 65, NID_TSR: 255, D_TSR: 0, L_TSR: 500 m, V_TSR: 40 km/h}]}}
    expect: {speed: {permitted_kmh: 40}}
