# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5d.5
title: No order is given when the active STM also serves the selected level
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 10.2.1.2, SUBSET-035 10.5.1.1]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
note: The end conditions call the connections closed, which nothing in the case brings about.
start: {stm: DA, look_up: {Y: [X, Y]}, check: [{stm_state: CS, ntc: Y}, {use: connected}]}
steps: [{step: 1, do: {use: select-ntc, ntc: Y}, use: only-told}]
end: [{stm_state: DA}, {stm_state: CS, ntc: Y}, {use: in-level-y}]
