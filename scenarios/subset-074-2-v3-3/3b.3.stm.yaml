# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.3b.3.stm
title: An STM goes through HS to DA on the approach to its level
source: SUBSET-074-2-3 v3.1.0
part: 3
requirements: [SUBSET-035 9.2.1.1, SUBSET-035 9.3.1.4]
under_test: stm
include: [stm, stm-transitions, stm-3]
combinations: {L1: FS}
use: announced-and-activated
