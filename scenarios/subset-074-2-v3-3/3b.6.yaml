# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3b.6
title: An STM that has sent a max speed and does not report DA is failed, and the train is braked
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.3.4, SUBSET-035 10.3.3.8, SUBSET-035 10.5.1.1,
  SUBSET-035 10.12.1.1, SUBSET-035 10.12.2.1, SUBSET-035 10.12.2.2]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {use: fast-train}
steps:
  - use: to-hot-standby
  - {step: 4, at: T1 + 10 s, do: {use: max-speed, v: 36}, use: target, kmh: 180, within: Ts4}
  - {step: 5, do: {use: border-group}, expect: {use: activated}}
  - step: 6
    expect:
      - {use: timed-out, from: DA, early: 4.5 s, limit: 10 s}
      - {tiu: {emergency_brake: applied}, since: DA + 4.5 s, by: DA + 10 s}
  - step: 6
    note: The message of the failure may hide the other until it is acknowledged.
    do: {acknowledge: text}
    mark: T2
  - {step: 6, expect_still: {dmi: {message: ntc_not_available}, since: T2 + Ts21, for: 1 s}}
never: {speed: {target_kmh: 180}, since: step 5 + 5 s}
end: [{use: order, state: FA}, {use: in-ntc}, {use: kept}]
