# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5d.2.stm
title: At standstill, an STM hands over, and waits in CS when its level comes back
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 8.7.1.2, SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.4]
under_test: stm
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
start: {stm: DA}
steps: [{step: 1, use: old-stm}, {step: 2, use: told}]
never: {stm_state: FA}
end: {stm_state: CS}
