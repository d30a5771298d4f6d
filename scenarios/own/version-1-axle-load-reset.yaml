# yaml-language-server: $schema=../../docs/scenario.schema.json
id: srs.version-1-axle-load-reset
title: A version 1 telegram that resets the axle load profile is read, with the restriction beside it
source: own
requirements: [SUBSET-026 6.5.1.5.10, SUBSET-026 6.6.3.2.3.6]
combinations: {L1: FS}
steps:
  - step: 1
    note: One balise of version 1.0, with that packet (26 bits) and a TSR of 40 km/h.
    do: {balise: {count: 1, hex: "90007fb54004cce00d341808e808000025911fe0"}}
    expect: {speed: {permitted_kmh: 40}}
    expect_no: {tiu: {service_brake: applied}}
