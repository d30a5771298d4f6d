# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5c.4.stm
title: In SL, an STM follows a conditional order to CS and tells its open connections
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.4]
under_test: stm
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SL}
start: {stm: DA, speed: 36 km/h}
steps:
  - step: 1
    do: {use: ntc-and-order, of: Y, mode: SL, order: C-CS}
    expect: {use: report, state: CS, within: 10 s}
  - {step: 1, use: tells-functions, state: CS, by: step 1 + Ts19}
never: {stm_state: FA}
end: {stm_state: CS}
