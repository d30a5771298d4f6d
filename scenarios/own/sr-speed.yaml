# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.sr-speed
title: The SR speed that the driver enters holds until override is selected
source: own
requirements: [SUBSET-026 4.4.11.1.5, SUBSET-026 4.4.11.1.6.3, SUBSET-026 4.4.11.1.6.5, SUBSET-027 4.2.4.25]
combinations: {L1: SR}
steps:
  - step: 1
    do: [{enter: {sr_data: {speed_kmh: 20, distance_m: 9000}}}, {press: speed_info}]
    expect: [{jru: {message: 25, V_SR: 20, D_SR: 9000}}, {speed: {permitted_kmh: 20}}]
  - step: 2
    note: The national SR speed is 40 km/h, and that of override 30 km/h.
    do: {press: override}
    expect: {speed: {permitted_kmh: 30}}
