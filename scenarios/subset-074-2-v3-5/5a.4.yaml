# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5a.4
title: Two STMs that ignore the orders of a new announcement are failed in turn
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.12.1.3,
  SUBSET-035 10.14.1.1]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
start: {use: third-announced}
steps:
  - {step: 1, do: {use: announcement}, expect: [{use: shown}, {use: ordered, state: CS, ntc: Z, mark: T1}]}
  - step: 2
    expect:
      - {use: timed-out, ntc: Z, from: T1, limit: 10 s + Ts15}
      - {dmi: {ntc: Z, message: ntc_failed}, since: T1 + 9.5 s, by: T1 + 10 s + Ts16}
      - {use: order, state: HS, ntc: Y, first: true, since: T1 + 9.5 s, by: T1 + 10 s + Ts5, mark: T2}
  - {step: 2, do: {acknowledge: text}, note: It would hold back the next message.}
  - step: 3
    expect:
      - {use: timed-out, ntc: Y, from: T2, limit: 10 s + Ts17}
      - {dmi: {ntc: Y, message: ntc_failed}, since: T2 + 9.5 s, by: T2 + 10 s + Ts21}
never: {use: any-order}
end: [{use: order, state: FA, ntc: Y}, {use: order, state: FA, ntc: Z}, {use: still-in-level-x}]
