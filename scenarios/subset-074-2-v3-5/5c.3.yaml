# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5c.3
title: A level keeps its STM until it is left, and then goes to the STM of the higher priority
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 8.7.1.2, SUBSET-035 10.2.1.2, SUBSET-035 10.2.1.3, SUBSET-035 10.3.2.4,
  SUBSET-035 10.3.2.7, SUBSET-035 10.5.1.1, SUBSET-035 13.2.1.2]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
note: In the set-up STM Y is away while the driver selects the level, so STM X gets it.
start:
  - level: L0
    mode: UN
    look_up: {X: [Y, X], Y: [Y, X]}
    do:
      - {stm_order: {close: {function: control}}, ntc: Y}
      - {use: select-ntc, ntc: X}
      - drive: {speed: 36 km/h, reach: true}
      - {stm_order: {reconnect: true}, ntc: Y}
      - drive: {to: 50 m ahead}
    check: [{stm_state: DA}, {stm_state: CS, ntc: Y}]
  - use: with-objects
  - use: both-silent
steps:
  - {step: 1, use: crosses}
  - {step: 1, do: {acknowledge: ack LNTC}}
  - {step: 2, use: old-stm-reports}
  - {step: 3, use: reports-to-functions, at: T3 + 1 s, state: CS}
  - {step: 4, use: closes, at: T3 + 2 s, for: 1 s}
  - {step: 5, use: reports, at: T3 + 4 s, state: DA, ntc: Y, for: 0.5 s}
  - {step: 6, use: reports-to-functions, at: T3 + 5 s, state: DA, ntc: Y, for: 5 s}
  - step: 7
    at: T3 + 34 s
    do: {use: border, of: X}
    expect: [{use: status-ntc, mode: SN, within: 5 s}, {use: status-ntc, mode: SN, ntc: Y, within: 5 s}]
  - {step: 7, do: {acknowledge: ack LNTC}, wait: 5 s}
never:
  - {use: any-order, since: step 2}
  - {use: any-order, ntc: Y, since: step 3}
  - {use: on-functions, since: step 4 + 1 s}
always: {use: objects-gone}
end:
  - use: old-in-cs
  - {use: in-state, state: DA, ntc: Y}
  - use: control-only
  - {use: connected, ntc: Y}
  - mode: SN
  - dmi: {level_ntc: X}
  - use: kept
