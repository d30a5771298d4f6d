# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.limits-on-request
title: In SR, OS and SH the driver turns the permitted speed on and off
source: own
requirements: [SUBSET-026 4.4.8.1.10, SUBSET-026 4.4.11.1.7, SUBSET-026 4.4.12.1.4]
combinations: {L1: [SR, OS, SH]}
start: {national_values: {V_NVSTFF: 30 km/h}}
steps:
  - {step: 1, expect_no: {speed: {permitted_kmh: {min: 0}}}}
  - step: 2
    do: {press: speed_info}
    expect:
      - speed: {permitted_kmh: 30}
      - jru: {message: 11, M_DRIVERACTIONS: 27}
  - {step: 3, expect_still: {speed: {permitted_kmh: 30}, since: step 2 + 1.5 s, for: 5 s}}
  - step: 4
    do: {press: speed_info}
    expect: {jru: {message: 11, M_DRIVERACTIONS: 25}}
    expect_no: {speed: {permitted_kmh: {min: 0}}, since: step 4 + 1.5 s}
