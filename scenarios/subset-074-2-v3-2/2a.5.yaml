# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.2a.5
title: An STM that asks for CO before stating its data need is ordered to FA
source: SUBSET-074-2-2 v3.1.0
part: 2
requirements: [SUBSET-035 5.3.1.1, SUBSET-035 6.2.1.1, SUBSET-035 6.4.1.1, SUBSET-035 7.1.2.2,
  SUBSET-035 8.2.1.5, SUBSET-035 8.2.1.6, SUBSET-035 10.1.1.4, SUBSET-035 10.1.1.5, SUBSET-035 10.3.2.2,
  SUBSET-035 10.3.2.4, SUBSET-035 10.5.1.1, SUBSET-035 10.6.1.1, SUBSET-035 8.2.1.4]
include: [stm, stm-start-up]
combinations: {L1: LS}
alternatives: {safety: [SL4, SL2, SL0]}
start: {use: unpowered}
steps:
  - {step: 1, do: {use: connect, safety: $safety}, expect: {use: version, within: Ts9, mark: Answered}}
  - {step: 2, expect: {use: greeting}}
  - step: 3
    at: Told + 0.5 s
    do: {use: connect, function: jd}
    expect: {use: version, function: jd, within: Ts12}
  - step: 3
    at: Told + 1 s
    do: {use: connect, function: dmi}
    expect: {use: version, function: dmi, within: Ts12}
  - step: 3
    at: Told + 2 s
    do: {use: connect, function: biu}
    expect: [{use: version, function: biu, within: Ts12}, {use: brake-interface}]
  - step: 4
    at: Told + 3 s
    do: {use: request, in: PO, state: CO}
    expect: {use: order, state: FA, within: Ts14}
never: [{use: order, state: FA, until: step 4}, {use: order, state: [CO, DE]}]
always: [{mode: unchanged}, {level: unchanged}]
end: {use: ordered-to-fail}
