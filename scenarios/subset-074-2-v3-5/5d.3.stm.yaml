# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.5d.3.stm
title: An STM in CS waits in its own level, and follows the order to DA
source: SUBSET-074-2-5 v3.1.0
part: 5
requirements: [SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.4]
under_test: stm
include: [stm, stm-transitions, stm-5]
combinations: {LNTC: SN}
use: activated-from-cs
