# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5a.2.stm
title: An STM in CS follows the order to HS in another STM's level
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.4]
under_test: stm
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
start: {stm: CS, speed: 36 km/h}
steps: [{step: 1, use: obeys, order: HS, state: HS}]
end: {stm_state: HS}
