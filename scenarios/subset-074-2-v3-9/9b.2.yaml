# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.9b.2
title: An active STM that fails brakes the train until the desk is closed
source: SUBSET-074-2-9 v3.1.0
part: 9
requirements: [SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.3.4, SUBSET-035 10.3.3.6,
  SUBSET-035 10.3.3.8, SUBSET-035 10.14.1.1]
include: [stm, stm-failure]
combinations: {LNTC: SN}
start: {use: sound, state: DA, speed: 18 km/h, check: {connection: {dmi: established}}}
steps:
  - {step: 1, do: {stm_order: {fail: true}}, expect: [{use: failed, within: Ts0}, {use: brakes}]}
  - {step: 2, do: {drive: stop}, expect_still: {tiu: {emergency_brake: applied}, for: 200 ms}}
  - {step: 3, do: {acknowledge: text}}
  - step: 3
    note: The STM may have been shown as not available since it failed (SUBSET-035 10.3.3.8).
    expect: {use: not-available, since: T0, by: step 3 + Ts4}
  - {step: 3, wait: 5 s, expect_still: {tiu: {emergency_brake: applied}}}
  - step: 4
    do: {train: {cab: none}}
    expect: {tiu: {emergency_brake: released}, within: Ts1}
always: [{level: unchanged}, {mode: unchanged, until: step 4}]
end: [{stm_state: FA}, {mode: SB}, {level: LNTC}, {train: {cab: none, isolated_ntc: unchanged}}]
