# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.12b.2.stm
title: An STM in its national trip obeys the unconditional order to CS
source: SUBSET-074-2-12 v3.1.0
part: 12
include: [stm, stm-12]
under_test: stm
requirements: [SUBSET-035 9.2.1.1, SUBSET-035 9.2.1.2]
combinations: {LNTC: SN}
start: {stm: DA}
steps:
  - {step: 1, do: {national: trip}, expect: {use: trip-report, within: Ts5, mark: T1}}
  - step: 2
    at: T1 + 8 s
    use: ordered
    status: {packet: 5, M_LEVEL: LNTC, NID_NTC: X, M_MODESTM: TR}
    state: CS
    expect: {use: report, state: CS, within: 10 s}
end: {stm_state: CS}
