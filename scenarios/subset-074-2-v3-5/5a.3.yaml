# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5a.3
title: A new announcement takes one STM back to CS, and only then the other to HS
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 8.6.1.4, SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
start: {use: third-announced}
steps:
  - {step: 1, do: {use: announcement}, expect: [{use: shown}, {use: ordered, state: CS, ntc: Z, mark: T1}]}
  - step: 2
    at: T1 + 5 s
    do: {use: report, state: CS, ntc: Z}
    expect: {use: ordered, state: HS, ntc: Y, mark: T2}
  - {step: 3, use: reports-to-functions, at: T2 + 1 s, state: CS, ntc: Z, for: 4 s}
  - {step: 4, use: closes, at: T2 + 6 s, ntc: Z, for: 1 s}
  - {step: 5, use: reports, at: T2 + 8 s, state: HS, ntc: Y, for: 8 s}
never:
  - {use: order, state: FA, ntc: Y}
  - {use: order, state: FA, ntc: Z}
  - {use: any-order}
  - {use: on-functions, ntc: Z, since: step 4 + 1 s}
end:
  - {use: in-state, state: HS, ntc: Y}
  - {use: in-state, state: CS, ntc: Z}
  - {use: control-only, ntc: Z}
  - use: still-in-level-x
