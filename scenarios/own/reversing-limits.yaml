# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.reversing-limits
title: A train in Reversing runs back freely, and is braked beyond its speed or its distance
source: own
requirements: [SUBSET-026 4.4.18.1.3, SUBSET-026 4.4.18.1.4]
combinations: {L1: RV, L2: RV}
steps:
  - {step: 1, do: {drive: {speed: -18 km/h}}, wait: 10 s, expect_no: {dmi: {shown: brake}}}
  - step: 2
    when: {level: L2}
    note: The distance counts from the end of the reversing area, which is 1 km ahead.
    do: {radio: {message: 24, packets: [{packet: 139, D_REVERSE: 500 m, V_REVERSE: 30 km/h}]}}
    expect: {dmi: {shown: brake}}
  - step: 2
    when: {level: L1}
    do: {drive: {speed: -45 km/h}}
    expect: {dmi: {shown: brake}, within: 7.5 s, lasts: false}
always: {mode: RV}
