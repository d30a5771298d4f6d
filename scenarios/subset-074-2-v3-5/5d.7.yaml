# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5d.7
title: After a selection, an old STM that falls silent in its national trip is failed
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 10.2.1.2, SUBSET-035 10.3.2.4, SUBSET-035 10.3.2.7, SUBSET-035 10.3.3.3,
  SUBSET-035 10.5.1.1, SUBSET-035 10.13.1.1, SUBSET-035 10.14.1.1, SUBSET-035 13.2.1.2]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
start: {use: tripped}
steps:
  - {step: 1, use: selects}
  - step: 2
    expect:
      - {use: timed-out, from: T1, limit: 10 s + Ts15, mark: T2}
      - {dmi: {message: ntc_failed}, since: T1 + 9.5 s, by: T1 + 10 s + Ts16}
      - {dmi: {hidden: brake}, since: T1 + 9.5 s, by: T1 + 10 s + Ts16}
      - {tiu: {emergency_brake: released}, since: T1 + 9.5 s, by: T2 + 5 s}
      - {use: order, state: DA, ntc: Y, first: true, since: T1 + 9.5 s, by: T2 + 5 s, mark: T3}
  - {step: 3, use: reports, at: T3 + 3 s, state: DA, ntc: Y, for: 0.5 s}
  - {step: 4, use: reports-to-functions, at: T3 + 4 s, state: DA, ntc: Y, for: 5 s}
never: {use: order, state: FA, ntc: Y}
always: [{use: objects-gone, by: T1 + 10 s + Ts16}, {tiu: {emergency_brake: applied}, until: T1 + 9.5 s}]
end: {use: taken-over}
