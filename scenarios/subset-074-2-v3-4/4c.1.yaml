# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.4c.1
title: In SL, entering level 1 orders the STM to CS
source: SUBSET-074-2-4 v3.1.0
part: 4
requirements: [SUBSET-035 8.7.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.5.1.1]
include: [stm, stm-transitions, stm-4]
combinations: {LNTC: SL}
start: {use: sleeping}
steps:
  - {step: 1, do: {use: border}, expect: {use: stood-down, into: SL}}
  - {step: 2, use: reports, at: T1 + 8 s, state: CS, for: 0.5 s}
  - step: 3
    at: T1 + 9 s
    do: [{use: report-on, function: tiu, state: CS}, {use: report-on, function: jd, state: CS}]
    expect_no: {use: order, state: FA, for: 4 s}
  - {step: 4, at: T1 + 14 s, do: [{use: close, function: tiu}, {use: close, function: jd}], instead: {use: idle-telegrams}}
  - step: 4
    expect_no: {use: on-functions, for: 10 s}
    expect_still: {connection: {control: established}, for: 10 s}
never: {use: order, state: FA}
always: {mode: SL}
end: [{use: in-state, state: CS}, {use: control-only}, {level: L1}, {use: kept}]
