# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5c.10
title: In SL, an STM that serves both levels gets no order at their border
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 10.5.1.1]
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SL}
start: {stm: DA, speed: 36 km/h, look_up: {Y: [X, Y]}, do: {use: announcement}, check: {stm_state: CS, ntc: Y}}
steps: [{step: 1, do: {use: border}, use: only-told}]
end: [{stm_state: DA}, {stm_state: CS, ntc: Y}, {use: in-level-y}]
