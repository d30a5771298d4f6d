# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.12c.1
title: Selecting shunting sends an STM in HS back to CS
source: SUBSET-074-2-12 v3.1.0
part: 12
include: [stm, stm-12]
requirements: [SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7]
combinations: {L1: FS}
start: {use: at-start-unbraked, stm: CS, speed: 18 km/h, do: {use: silenced}}
steps:
  - {step: 1, use: announced}
  - {step: 2, use: in-hot-standby}
  - {step: 3, at: T2 + 5 s, use: slows, expect_no: {stm: {packets: [14]}, for: 2 s}}
  - {step: 4, do: {drive: stop}, expect_no: {stm: {packets: [14]}, for: 1 s}}
  - step: 5
    do: {press: shunting}
    expect: [{use: status, level: L1, mode: SH, within: Ts2}, {use: order, state: CS, within: Ts2, mark: T5}]
  - {step: 6, at: T5 + 3 s, use: in-cold-standby}
never: {use: failure}
always: [{level: unchanged}, {brake: released}]
end: [{stm_state: CS}, {mode: SH}, {level: L1}, {use: unchanged}]
