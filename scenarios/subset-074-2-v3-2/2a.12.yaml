# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.2a.12
title: An STM starts up to CO in Limited Supervision
source: SUBSET-074-2-2 v3.1.0
part: 2
note: >-
  It repeats case 2a.10 in another mode.
requirements: [SUBSET-035 5.3.1.1]
include: [stm, stm-start-up]
combinations: {L1: LS}
use: start-up-to-co
