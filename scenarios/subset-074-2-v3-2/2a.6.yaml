# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.2a.6
title: An STM that does not confirm CO is ordered to FA after 10 s
source: SUBSET-074-2-2 v3.1.0
part: 2
requirements: [SUBSET-035 5.3.1.1, SUBSET-035 6.2.1.1, SUBSET-035 6.4.1.1, SUBSET-035 7.1.2.2,
  SUBSET-035 8.2.1.5, SUBSET-035 8.2.1.6, SUBSET-035 10.1.1.4, SUBSET-035 10.1.1.5, SUBSET-035 10.3.2.2,
  SUBSET-035 10.3.2.4, SUBSET-035 10.5.1.1, SUBSET-035 10.6.1.1, SUBSET-035 11.1.1.1, SUBSET-035 11.1.1.2,
  SUBSET-035 11.1.1.3]
include: [stm, stm-start-up]
combinations: {L1: SR}
start: {use: unpowered}
steps:
  - {step: 1, do: {use: connect}, expect: {use: version, within: Ts9, mark: Answered}}
  - {step: 2, expect: {use: greeting}}
  - {step: 3, at: Addressed + 1 s, do: {use: data-need, need: 1}, expect_no: {use: undisturbed}}
  - {step: 4, do: {use: connect, function: jd}, expect: {use: version, function: jd, within: Ts12}}
  - step: 5
    at: Addressed + 1.5 s
    do: {use: connect, function: dmi}
    expect: {use: version, function: dmi, within: Ts12}
  - step: 6
    at: Addressed + 2 s
    do: {use: connect, function: tiu}
    expect: [{use: version, function: tiu, within: Ts12}, {use: train-interface}]
  - step: 7
    at: Addressed + 2.5 s
    do: {use: connect, function: biu}
    expect: [{use: version, function: biu, within: Ts12}, {use: brake-interface}]
  - step: 8
    at: Addressed + 3 s
    do: {use: request, in: PO, state: CO}
    expect: {use: order, state: CO, within: Ts16, mark: T1}
  - {step: 9, expect: {use: order, state: FA, since: T1 + 9.5 s, by: T1 + 10 s + Ts17}}
never: {use: order, state: FA, until: T1 + 9.5 s}
always: [{mode: unchanged}, {level: unchanged}]
end: {use: ordered-to-fail}
