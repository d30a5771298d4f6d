# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.2a.20
title: An STM starts up to CO in Non Leading
source: SUBSET-074-2-2 v3.1.0
part: 2
note: >-
  It repeats case 2a.10 in another mode.
requirements: [SUBSET-035 5.3.1.1]
include: [stm, stm-start-up]
combinations: {L1: NL}
use: start-up-to-co
