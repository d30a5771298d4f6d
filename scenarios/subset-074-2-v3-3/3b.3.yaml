# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3b.3
title: The STM system speed is supervised before the border, and ends there
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 8.6.1.3, SUBSET-035 10.3.2.4, SUBSET-035 10.5.1.1, SUBSET-035 10.12.1.4,
  SUBSET-035 10.12.1.5]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
note: At 36.5 km/h the measured speed lies between the two intervention limits for 30 km/h.
start: [{use: fast-train, speed: 36.5 km/h}, {do: {use: no-braking}}]
steps:
  - {step: 1, do: {use: announcement}, expect: {use: ordered, state: HS, within: 1.5 s}}
  - step: 2
    at: step 1 + 5 s
    do: {use: system-speed, v: 34, d: 10}
    note: The permitted speed falls to 170 km/h along the braking curve.
    expect: {speed: {permitted_kmh: {min: 170, max: 190}}, within: Ts5}
    instead:
      when: {srs: 3.6.0}
      note: That version shows a restriction to a slower train only once it is inside.
      expect_no: {use: order, state: FA, for: 1 s}
  - {step: 3, use: acknowledges, at: step 1 + 7 s}
  - step: 4
    expect_still: {speed: {permitted_kmh: 170}, since: step 1 + 12 s, for: 0.5 s}
  - step: 4
    at: step 1 + 13 s
    do: {use: system-speed, v: 6, d: 10}
    expect:
      - {speed: {permitted_kmh: 30}, within: Ts5}
      - {tiu: {service_brake: applied}, within: Ts25}
  - step: 5
    do: {use: border-group}
    expect: [{use: activated}, {tiu: {service_brake: released}, within: 5 s}]
  - {step: 6, use: reports, at: DA + 3 s, state: DA}
never: [{use: order, state: FA}, {speed: {permitted_kmh: 30}, since: step 5 + 5 s}]
end: [{use: in-state, state: DA}, {use: in-ntc}, {use: kept}]
