# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5c.6.stm
title: An STM in HS waits in its own level, and follows the order to DA
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.4]
under_test: stm
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
start: {stm: HS, speed: 36 km/h}
steps: [{step: 1, use: told, state: HS}, {step: 2, use: new-stm}]
never: {stm_state: FA}
end: {stm_state: DA}
