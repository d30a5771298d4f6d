# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3b.9
title: After a change to level 0 by the driver, the order to CS waits for the report of DA
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.3.1, SUBSET-035 10.5.1.1, SUBSET-035 10.12.1.1,
  SUBSET-035 10.12.1.2, SUBSET-035 10.12.2.3]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {use: fast-train}
steps:
  - use: to-hot-standby
  - {step: 4, at: T1 + 8 s, do: {use: max-speed, v: 36}, use: target, kmh: 180, within: Ts4}
  - {step: 5, at: T1 + 10 s, do: {use: max-speed, v: 12}, use: target, kmh: 60, within: Ts4}
  - {step: 6, do: {drive: {speed: 2 m/s, acceleration: 2 m/s2, reach: true}}, expect_no: {use: any-order, for: 1 s}}
  - {step: 7, do: [{use: border-group}, {drive: {speed: 0 km/h, acceleration: 10 m/s2}}], expect: {use: activated}}
  - {step: 8, do: {drive: {speed: 0 km/h, acceleration: 10 m/s2, reach: true}}}
  - {step: 8, expect_no: {use: any-order, since: DA + 0.1 s, for: 0.1 s}}
  - {step: 9, do: {enter: {level: {level: l0}}, by_hand: true}}
  - step: 9
    note: The STM has 5 s for its report, so a slower entry of the level leaves the case undecided.
    at: DA + 4.3 s
    expect_no: {use: order, state: CS, since: step 9, until: DA + 4.3 s}
  - {step: 10, do: {use: report, state: DA}}
  - step: 10
    expect:
      - {use: status, level: L0, mode: UN, since: step 9, within: 5 s, note: The output of step 9}
      - {use: ordered, state: CS, within: Ts20, mark: T2}
  - {step: 11, use: reports, at: T2 + 5 s, state: CS}
never: [{use: order, state: FA, since: step 10}, {speed: {target_kmh: 60}, since: step 7 + 5 s}]
end: [{use: in-state, state: CS}, {mode: UN}, {level: L0}, {use: kept}]
