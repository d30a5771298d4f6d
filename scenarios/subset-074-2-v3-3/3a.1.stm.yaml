# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3a.1.stm
title: An STM in CS follows the order to HS
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.4]
under_test: stm
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {stm: CS, speed: 36 km/h}
steps: [{step: 1, use: obeys, order: HS, state: HS}]
end: {stm_state: HS}
