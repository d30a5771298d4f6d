# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3a.3.stm
title: An STM in CS fails on an order to CO
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 9.3.1.2]
under_test: stm
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
note: The message table codes CO as 3, which is DE. Neither is allowed in CS, so both are tried.
alternatives: {order: [CO, DE]}
start: {stm: CS, speed: 36 km/h}
steps: [{step: 1, use: obeys, order: $order, state: FA, within: Ts15}]
end: {stm_state: FA}
