# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3e.1
title: An order to level 1 takes the STM back to CS, and deletes its speeds
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.12.1.6]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {use: fast-train}
steps:
  - use: to-hot-standby
  - {step: 4, at: T1 + 8 s, do: {use: max-speed, v: 36}, use: target, kmh: 180, within: Ts4}
  - {step: 5, do: {use: system-speed, v: 34, d: 20}, expect: {speed: {permitted_kmh: 170}, within: Ts5}}
  - step: 6
    at: T1 + 14 s
    do: {use: announcement, levels: [{M_LEVELTR: L1, L_ACKLEVELTR: 200}, {M_LEVELTR: L0, L_ACKLEVELTR: 200}]}
    expect: [{use: ordered, state: CS, within: 1.5 s, mark: T2}, {speed: {permitted_kmh: 200}, within: 5 s}]
  - {step: 7, use: reports, at: T2 + 3 s, state: CS}
never: [{use: order, state: FA}, {speed: {target_kmh: {max: 180}}, since: step 6 + 5 s}]
end: [{use: in-state, state: CS}, {use: still-in-level-1}]
