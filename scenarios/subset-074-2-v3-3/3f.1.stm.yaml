# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3f.1.stm
title: An STM in CS follows the order to DA at standstill
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.4]
under_test: stm
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
start: {stm: CS}
steps: [{step: 1, use: to-data-available}]
end: {stm_state: DA}
