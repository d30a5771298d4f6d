# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.12c.1.stm
title: An STM in HS obeys the order to CS that comes with shunting
source: SUBSET-074-2-12 v3.1.0
part: 12
include: [stm, stm-12]
under_test: stm
requirements: [SUBSET-035 9.2.1.1, SUBSET-035 9.2.1.2]
combinations: {L1: FS}
start: {stm: CS, speed: 18 km/h}
steps:
  - {step: 1, do: {use: order, state: HS}, expect: {use: report, state: HS, within: 10 s, mark: T1}}
  - {step: 2, at: T1 + 5 s, use: slows, mark: T2, expect_still: {stm_state: HS, for: 2 s}}
  - {step: 3, expect_still: {stm_state: HS, until: T2 + 6 s}}
  - step: 4
    at: T2 + 7 s
    use: ordered
    status: {packet: 5, M_LEVEL: L1, M_MODESTM: SH}
    state: CS
    expect: {use: report, state: CS, within: 10 s}
end: {stm_state: CS}
