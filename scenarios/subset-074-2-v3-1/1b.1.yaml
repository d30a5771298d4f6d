# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.1b.1
title: A sleeping engine in level NTC orders its STM to DA
source: SUBSET-074-2-1 v3.1.0
part: 1
requirements: [SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.6, SUBSET-035 10.5.1.1]
include: [stm, stm-start-up]
combinations: {LNTC: SB}
start:
  do: [{train: {cab: none}}]
  check: [{stm_state: CS}, {connection: {tiu: established, biu: established, jd: established}}]
steps:
  - {step: 1, do: {use: hold-reports}}
  - {step: 1, do: {train: {sleeping: true}}, expect: {use: status-ntc, mode: SL, within: Ts21, mark: Told}}
  - {step: 1, expect: {use: order, state: DA, since: step 1, by: Told + Ts22, mark: T1}}
  - {step: 2, at: T1 + 3 s, do: {stm_order: {release: [15]}}, expect_no: {use: order, state: FA}}
never: {use: order, state: FA}
end:
  - stm_state: DA
  - mode: SL
  - level: unchanged
  - connection: {tiu: unchanged, biu: unchanged, jd: unchanged}
  - tiu: unchanged
