# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.2a.25
title: An STM whose first report is CS is ordered to FA
source: SUBSET-074-2-2 v3.1.0
part: 2
note: >-
  The table sets no limit. The on-board has its times to answer the version and to give the order.
requirements: [SUBSET-035 5.3.1.1, SUBSET-035 6.2.1.1, SUBSET-035 6.4.1.1, SUBSET-035 7.1.2.2,
  SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4]
include: [stm, stm-start-up]
combinations: {L1: FS}
alternatives: {safety: [SL4, SL2, SL0]}
start: {use: unpowered}
steps:
  - step: 1
    do: {use: connect, state: CS, safety: $safety}
    expect: {use: order, state: FA, within: Ts9 + Ts2}
always: {mode: unchanged}
end: [{use: ordered-to-fail}, {connection: {tiu: closed, biu: closed, jd: closed, dmi: closed}}]
