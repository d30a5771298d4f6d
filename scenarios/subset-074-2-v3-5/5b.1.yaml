# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5b.1
title: The next STM's speeds change nothing before the border, and its failure brakes the train there
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 8.6.1.2, SUBSET-035 8.6.1.3, SUBSET-035 10.12.1.1, SUBSET-035 10.12.1.3,
  SUBSET-035 10.14.1.1]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
start: {use: announced}
steps:
  - {step: 1, use: shows-limit}
  - {step: 2, do: {use: max-speed, v: 24}, use: changes-nothing, for: 0.5 s}
  - {step: 3, do: {use: system-speed, v: 28}, use: changes-nothing, for: 10 s}
  - {step: 4, do: {stm_order: {fail: true}, ntc: Y}, expect: {dmi: {ntc: Y, message: ntc_failed}, within: 5 s}}
  - step: 5
    do: {use: border}
    expect:
      - {use: ordered, state: C-CS}
      - {use: status-ntc, mode: SN, of: Y, within: 5 s}
      - {tiu: {emergency_brake: applied}, within: 5 s}
always: {use: limit-shown, since: step 2, until: step 5}
end: [{use: old-in-cs}, {stm_state: FA, ntc: Y}, {use: in-level-y}]
