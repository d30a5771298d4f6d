# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3b.1
title: The STM max speed is a target at the border, and a ceiling until the STM reports DA
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 8.6.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.5.1.1, SUBSET-035 10.12.1.1,
  SUBSET-035 10.12.1.2, SUBSET-035 10.12.2.1]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
note: At 36.5 km/h the measured speed lies between the two intervention limits for 30 km/h.
start: [{use: fast-train, speed: 36.5 km/h}, {do: {use: no-braking}}]
steps:
  - use: to-hot-standby
  - {step: 4, at: T1 + 8 s, do: {use: max-speed, v: 36}, use: target, kmh: 180, within: Ts4}
  - {step: 5, at: T1 + 12 s, do: {use: max-speed, v: 6}, expect: {speed: {target_kmh: 30}, within: Ts4}}
  - {step: 6, expect: {tiu: {service_brake: applied}, within: Ts24, lasts: false}}
  - step: 7
    do: {use: border-group}
    expect: {use: activated}
  - step: 8
    at: DA + 3 s
    expect_still: {tiu: {service_brake: applied}, since: step 7, for: 0.1 s}
  - {step: 8, do: {use: report, state: DA}, expect: {tiu: {service_brake: released}, within: 5 s}}
  - {step: 8, wait: 5 s}
never: [{use: order, state: FA}, {speed: {target_kmh: 30}, since: step 7 + 5 s}]
end: [{use: in-state, state: DA}, {use: in-ntc}, {use: kept}]
