# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.12c.2.stm
title: An STM in DA obeys the order to CS that comes with shunting
source: SUBSET-074-2-12 v3.1.0
part: 12
include: [stm, stm-12]
note: >-
  Message 5 codes SH as 4, which is UN.
under_test: stm
requirements: [SUBSET-035 9.2.1.1, SUBSET-035 9.2.1.2]
combinations: {L1: FS}
start: {stm: CS, speed: 144 km/h}
steps:
  - {step: 1, do: {use: order, state: HS}, expect: {use: report, state: HS, within: 10 s, mark: T1}}
  - step: 1
    at: T1 + 50 s
    use: ordered
    status: {packet: 5, M_LEVEL: LNTC, NID_NTC: X, M_MODESTM: SN}
    state: DA
    expect: {use: report, state: DA, within: 5 s, mark: T3}
  - {step: 2, at: T3 + 5 s, use: slows, mark: T4, expect_still: {stm_state: DA, for: 2 s}}
  - {step: 3, expect_still: {stm_state: DA, until: T4 + 49 s}}
  - step: 4
    at: T4 + 50 s
    use: ordered
    status: {packet: 5, M_LEVEL: LNTC, NID_NTC: X, M_MODESTM: SH}
    state: CS
    expect: {use: report, state: CS, within: 10 s}
end: {stm_state: CS}
