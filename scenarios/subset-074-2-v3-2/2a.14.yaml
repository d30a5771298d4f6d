# yaml-language-server: $schema=../../docs/scenario.schema.json
id: 074.2a.14
title: An STM starts up to CO in National System
source: SUBSET-074-2-2 v3.1.0
part: 2
note: >-
  It repeats case 2a.10 in another mode. Another STM serves the level.
requirements: [SUBSET-035 5.3.1.1]
include: [stm, stm-start-up]
combinations: {LNTC: SN}
use: start-up-to-co
in: LNTC
start: {look_up: {X: Y}}
