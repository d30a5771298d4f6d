# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.4e.1.stm
title: An STM in DA goes to CS when the driver selects level 0
source: SUBSET-074-2-4 v3.1.0
part: 4
requirements: [SUBSET-035 8.7.1.2, SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.4]
under_test: stm
include: [stm, stm-transitions, stm-4]
combinations: {LNTC: SN}
use: stays-in-cs
start: {stm: DA}
steps: [{step: 1, use: leaves, level: L0, into: UN}]
