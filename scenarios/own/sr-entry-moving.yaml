# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.sr-entry-moving
title: A movement while the driver enters SR limits brings the brake
source: own
requirements: [SUBSET-026 4.4.11.1.5.1, SUBSET-026 3.14.1.7.3]
combinations: {L1: SR}
steps:
  - step: 1
    do: {press: sr_data}
    expect: {dmi: {window: sr_data}, within: 3 s, lasts: false}
  - step: 2
    do: {drive: {speed: 18 km/h}}
    expect: {dmi: {shown: brake}, within: 5 s}
