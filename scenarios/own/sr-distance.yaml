# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.sr-distance
title: The train is braked towards the end of the SR distance that the driver enters
source: own
requirements: [SUBSET-026 4.4.11.1.3 b, SUBSET-026 4.4.11.1.3.1 b, SUBSET-026 4.4.11.1.6.4 a]
combinations: {L1: SR}
start:
  do: {drive: {to: 300 m ahead}}
steps:
  - step: 1
    note: The distance counts from the place of the entry. The train covers 190 m in 40 s, and 400 m in 83 s.
    do: [{enter: {sr_data: {speed_kmh: 40, distance_m: 400}}}, {drive: {speed: 18 km/h}}]
    wait: 40 s
    expect_no: {dmi: {shown: brake}}
  - step: 2
    expect: {dmi: {shown: brake}, within: 43 s, lasts: false}
