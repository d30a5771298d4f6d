# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3a.4
title: The target speed is 0 at the border of a level whose STM is absent
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 10.2.1.2, SUBSET-035 10.12.1.3]
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
note: STM Y is installed and unpowered, since 10.12.1.3 sets no limit for an STM that the on-board does not know of.
start: {stm: CS, speed: 36 km/h, unpowered: Y}
steps:
  - step: 1
    do: {use: announcement, levels: {use: ntc, of: Y}}
    expect: {dmi: {announced_ntc: Y}, within: 5 s}
  - {step: 2, expect: {use: stop-at-border, within: 5 s}}
  - {step: 3, use: acknowledges, at: step 1 + 7 s}
never: {use: any-order}
end: [{stm_state: CS}, {stm_state: NP, ntc: Y}, {use: still-in-level-1}]
