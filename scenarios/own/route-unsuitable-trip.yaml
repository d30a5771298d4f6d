# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.route-unsuitable-trip
title: A train that overruns the start of an unsuitable route is tripped
source: own
requirements: [SUBSET-026 3.12.2.8]
combinations: {L2: FS}
start: {speed: 72 km/h}
steps:
  - step: 1
    note: It comes too late for any brake.
    do:
      radio: {message: 24, packets: [{packet: 70, D_SUITABILITY: 60 m ahead, Q_SUITABILITY: 1, M_AXLELOADCAT: 0}]}
    expect: {tiu: {emergency_brake: applied}}
  - {step: 2, do: {drive: {to: unsuitability}}, expect: {mode: TR}}
end: {dmi: {no_message: unsuitable_axle_load}}
