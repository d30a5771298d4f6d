# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.12c.3
title: An STM stays in HS while override lasts, and is ordered to CS when it ends
source: SUBSET-074-2-12 v3.1.0
part: 12
include: [stm, stm-12]
note: >-
  The train keeps moving, as the end conditions say, so it has the national values of telegram B1. T5 is the time
  of the order to CS.
requirements: [SUBSET-035 10.3.2.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7]
combinations: {L1: FS}
start:
  - {use: telegram-B1}
  - {use: at-start-unbraked, stm: CS, speed: 18 km/h, do: {use: silenced}}
steps:
  - {step: 1, use: announced}
  - {step: 2, use: in-hot-standby}
  - step: 3
    at: T2 + 5 s
    do: {press: override}
    mark: T3
    expect:
      - {use: override-status, active: 1, within: Ts1}
      - {use: status, level: L1, mode: SR, within: Ts2}
  - step: 3
    expect:
      - {use: override-ends, after: T3}
      - {use: order, state: CS, since: T3 + 59500 ms, by: T3 + 60 s + Ts2, mark: T5}
  - {step: 4, at: T5 + 3 s, use: in-cold-standby}
never:
  - {use: failure}
  - {use: order, state: CS, until: T3 + 59500 ms}
  - {use: override-status, active: 0, since: T3, until: T3 + 59500 ms}
always: [{level: unchanged}, {brake: released}]
end: [{stm_state: CS}, {mode: SR}, {use: unchanged}]
