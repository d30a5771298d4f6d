# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.2a.2
title: An STM that goes from PO to CS unordered is ordered to FA
source: SUBSET-074-2-2 v3.1.0
part: 2
requirements: [SUBSET-035 5.3.1.1, SUBSET-035 6.2.1.1, SUBSET-035 6.4.1.1, SUBSET-035 7.1.2.2,
  SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.3.7]
include: [stm, stm-start-up]
combinations: {L1: FS}
alternatives: {safety: [SL4, SL2, SL0]}
start: {use: unpowered}
steps:
  - {step: 1, do: {use: connect, safety: $safety}, expect: {use: version, within: Ts9}}
  - step: 2
    at: T0 + 1 s
    do: {use: report, state: CS}
    expect: {use: order, state: FA, within: Ts2}
never: {use: order, state: FA, until: step 2}
always: {mode: unchanged}
end: [{use: ordered-to-fail}, {connection: {tiu: closed, biu: closed, jd: closed, dmi: closed}}]
