# yaml-language-server: $schema=../../docs/scenario.schema.json
id: own.post-trip-distance
title: Setting back further than D_NVPOTRP brings the service brake
source: own
requirements: [SUBSET-026 4.4.14.1.3]
combinations: {L1: PT}
start:
  national_values: {D_NVPOTRP: 4}
steps:
  - step: 1
    note: The train covers 4 m in 3 s.
    do: {drive: {speed: -2 m/s}}
    wait: 2.5 s
    expect_no: {tiu: {service_brake: applied}}
  - {step: 2, expect: {tiu: {service_brake: applied}, within: 2.5 s}}
end: {mode: PT}
